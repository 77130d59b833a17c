import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { codes } from '../../src/catalogue/index.ts';
import { readCode } from '../../src/check/read-code.ts';
import { Compiler } from '../../src/compiler/compiler.ts';
import { PackageCache } from '../../src/derive/package-cache.ts';
import { layoutsOf } from '../../src/modules/index.ts';
import { createDisk, loadProject } from '../../src/project/index.ts';

export const BENCH_FOLDER: string = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sdkcheck', 'bench');

const RELEASES = { commander: '12.1.0', eslint: '8.57.1', webpack: '5.97.1', typescript: '5.6.3' };

/** By name, what makes the folder of each input. */
export const INPUTS: Readonly<Record<string, () => Promise<string> | string>> = {
  ...Object.fromEntries(
    Object.entries(RELEASES).map(([name, version]) => [`${name}@${version}`, () => unpacked(name, version)]),
  ),
  'mongodb@6.12.0 (TypeScript)': () => installed('mongodb', '6.12.0'),
  'workspace of 100': () => generate({ packages: 100, files: 5, functions: 20 }),
};

async function unpacked(name: string, version: string): Promise<string> {
  const cache = new PackageCache(process.cwd(), console.error);
  await cache.download(name, [version]);
  return cache.folder(name, version);
}

/** A release with the dependencies that it runs on. */
export async function installed(name: string, version: string): Promise<string> {
  const root = join(BENCH_FOLDER, `${name}-${version}`);
  if (existsSync(join(root, 'node_modules/.package-lock.json'))) return root;
  cpSync(await unpacked(name, version), root, { recursive: true });
  const manifest = join(root, 'package.json');
  // npm would resolve its many development tools even when told to omit them.
  const { devDependencies: _, ...rest } = JSON.parse(readFileSync(manifest, 'utf8')) as Record<string, unknown>;
  writeFileSync(manifest, JSON.stringify(rest));
  execSync('npm install --ignore-scripts', { cwd: root, stdio: ['ignore', 2, 2] });
  return root;
}

/** What a large service with its own build and test tools might load. */
const APPLICATION = `express@4 fastify@4 koa@2 @hapi/hapi@21 socket.io@4 @apollo/server@4 graphql@16 mongoose@8 sequelize@6
  knex@3 pg@8 mysql2@3 ioredis@5 bull@4 winston@3 pino@9 axios@1 request@2 cheerio@1 jsdom@24 archiver@7 exceljs@4
  pdfkit@0.15 pug@3 passport@0.7 jsonwebtoken@9 joi@17 lodash@4 inquirer@8 yargs@17 pm2@5 pacote@18 webpack@5
  @babel/core@7 @babel/preset-env@7 cssnano@6 postcss@8 eslint@8 eslint-plugin-import@2 jest@29`;

/** An application that loads about a thousand packages, as they were on one day. */
export function application(): string {
  const root = join(BENCH_FOLDER, 'application');
  if (existsSync(join(root, 'node_modules/.package-lock.json'))) return root;
  const dependencies = Object.fromEntries(
    APPLICATION.split(/\s+/).map((spec) => spec.split(/(?<=.)@/) as [string, string]),
  );
  mkdirSync(root, { recursive: true });
  const manifest = { name: 'application', private: true, engines: { node: '>=18' }, dependencies };
  writeFileSync(join(root, 'package.json'), JSON.stringify(manifest));
  const lines = Object.keys(dependencies).map((name) => `exports['${name}'] = require('${name}');\n`);
  writeFileSync(join(root, 'index.js'), lines.join(''));
  execSync('npm install --ignore-scripts --legacy-peer-deps --no-audit --before=2025-06-01', {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  return root;
}

/** The JavaScript that sdkcheck checks in a folder, so that the other tools are given no more than that. */
export async function checkedScripts(path: string): Promise<string[]> {
  const [compiler, disk] = [new Compiler(), createDisk()];
  const { packages } = await loadProject({
    path,
    cwd: path,
    disk,
    codes,
    parseTsconfig: (file) => compiler.parseTsconfig(file),
  });
  const files = packages.flatMap(layoutsOf).flatMap((layout) => [...readCode(layout, compiler, disk).sources.keys()]);
  compiler.close();
  return files.filter((file) => /\.[cm]?js$/.test(file));
}

export interface Size {
  packages: number;
  files: number;
  functions: number;
}

/** A workspace of ordinary code, in which one function in ten has a guarded use and one in twenty a finding. */
export function generate({ packages, files, functions }: Size): string {
  const root = join(BENCH_FOLDER, `generated-${packages}-${files}-${functions}`);
  rmSync(root, { recursive: true, force: true });
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  write('package.json', JSON.stringify({ name: 'root', private: true, workspaces: ['packages/*'] }));
  for (const pkg of indexes(packages)) {
    write(
      `packages/p${pkg}/package.json`,
      JSON.stringify({ name: `p${pkg}`, version: '1.0.0', engines: { node: '>=16' } }),
    );
    write(
      `packages/p${pkg}/index.js`,
      indexes(files)
        .map((file) => `exports.m${file} = require('./lib/m${file}');\n`)
        .join(''),
    );
    const text = `'use strict';\nconst fs = require('fs');\n${indexes(functions).map(generatedFunction).join('')}`;
    for (const file of indexes(files)) write(`packages/p${pkg}/lib/m${file}.js`, `// p${pkg}/m${file}\n${text}`);
  }
  return root;
}

function generatedFunction(index: number): string {
  const guarded = "typeof structuredClone === 'function' ? structuredClone(rows) : rows";
  return `
function load${index}(path, options = {}) {
  if (!fs.existsSync(path)) throw new Error(\`no file \${path}\`);
  const lines = fs.readFileSync(path, 'utf8').split('\\n');
  const rows = lines.filter((line) => line.trim()).map((line) => ({ name: line, size: line.length }));
  for (const row of rows) if (options.limit && row.size > options.limit) row.name = row.name.slice(0, options.limit);
  return ${index % 20 === 0 ? 'rows.toReversed()' : index % 10 === 5 ? guarded : 'rows'};
}
exports.load${index} = load${index};
`;
}

const indexes = (count: number): number[] => [...Array(count).keys()];
