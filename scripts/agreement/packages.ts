/** Dependencies are resolved as they were on this day, so that a later run sees the same trees. */
export const INSTALLED_BEFORE = '2026-12-01';

/** Well-known releases that declare `engines.node`: libraries and tools, CommonJS and ES modules, old floors and new. */
export const PACKAGES: readonly string[] = `
  @babel/core@7.26.0 @hapi/hapi@21.3.12 archiver@7.0.1 body-parser@1.20.3 chalk@5.3.0 concurrently@8.2.2 dotenv@16.4.7
  fs-extra@11.2.0 globby@14.0.2 got@11.8.6 gulp@3.9.1 handlebars@4.7.8 helmet@8.0.0 inquirer@8.2.6 knex@3.1.0
  lint-staged@15.2.11 log4js@6.9.1 lru-cache@10.0.0 mongodb@6.12.0 multer@1.4.5-lts.1 mysql2@3.11.5 nanoid@5.0.9
  nock@13.5.6 node-fetch@3.3.2 ora@8.1.1 p-queue@8.0.1 pg@8.13.1 prettier@3.4.2 restify@11.1.0 rimraf@5.0.5
  semver@7.6.3 sequelize@6.37.5 socket.io@4.8.1 stylelint@16.12.0 superagent@9.0.2 tar@6.2.1 terser@5.37.0
  tough-cookie@5.0.0 yaml@2.6.1 yargs@17.7.2`
  .trim()
  .split(/\s+/);
