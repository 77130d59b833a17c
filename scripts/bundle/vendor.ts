import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { repositoryPath } from '../node-data/repository.ts';
import { copyNodeTypings } from './node-typings.ts';
import type { VendorImports } from './own-code.ts';
import { packageFolderOf, vendorName } from './packages.ts';

const FOLDER = repositoryPath('dist/bundle/vendor');
const STAMP = repositoryPath('dist/vendor.stamp');

/** What CommonJS code expects to find, once it is part of an ES module. */
const COMMONJS_SCOPE = [
  `const require = process.getBuiltinModule('module').createRequire(import.meta.url);`,
  `const __filename = import.meta.filename, __dirname = import.meta.dirname;`,
].join('\n');

const COMMON: BuildOptions = {
  absWorkingDir: repositoryPath('.'),
  outdir: FOLDER,
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20.19',
  // The `main` of some packages is UMD, whose calls of `require` a bundler cannot follow.
  mainFields: ['module', 'main'],
  legalComments: 'none',
  metafile: true,
  logLevel: 'error',
};

/** Copies other packages into dist/bundle/vendor, with their licences. It is slow, so it is skipped if nothing changed. */
export async function buildVendor(imports: VendorImports): Promise<void> {
  const stamp = stampOf(imports);
  if (existsSync(FOLDER) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;
  for (const path of [STAMP, FOLDER]) rmSync(path, { recursive: true, force: true });

  const builds = await Promise.all([
    build({
      ...COMMON,
      entryPoints: [...imports.imported].map((specifier) => ({
        out: vendorName(specifier),
        in: `exports:${specifier}`,
      })),
      format: 'esm',
      splitting: true,
      banner: { js: COMMONJS_SCOPE },
      plugins: [namedExports],
    }),
    build({
      ...COMMON,
      entryPoints: [...imports.required].map((specifier) => ({ out: vendorName(specifier), in: specifier })),
      format: 'cjs',
      outExtension: { '.js': '.cjs' },
    }),
  ]);
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  const folders = new Set([...inputs.flatMap((file) => packageFolderOf(file) ?? []), ...copyNodeTypings(FOLDER)]);
  writeFileSync(
    `${FOLDER}/LICENSES.txt`,
    [...folders]
      .sort()
      .map(licenceOf)
      .join(`\n\n${'-'.repeat(80)}\n\n`),
  );
  writeFileSync(STAMP, stamp);
}

/** An entry with the exports that Node.js sees in a package. Left alone, esbuild gives CommonJS only a default export. */
const namedExports: Plugin = {
  name: 'named-exports',
  setup(bundler) {
    bundler.onResolve({ filter: /^exports:/ }, ({ path }) => ({ path: path.slice(8), namespace: 'exports' }));
    bundler.onLoad({ filter: /^/, namespace: 'exports' }, async ({ path }) => {
      const all = Object.keys((await import(path)) as object);
      const names = all.filter((name) => /^(?!default$|__esModule$)[\w$]+$/.test(name));
      const from = JSON.stringify(path);
      const whole = `import * as whole from ${from}; export default whole.default ?? whole;`;
      const contents = `export { ${names.join(', ')} } from ${from}; ${all.includes('default') ? whole : ''}`;
      return { contents, resolveDir: repositoryPath('.') };
    });
  },
};

function licenceOf(relative: string): string {
  const folder = repositoryPath(relative);
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as Record<
    string,
    string
  >;
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|copying)/i.test(file));
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Covers the specifiers, the versions of the packages, and these scripts. */
function stampOf({ imported, required }: VendorImports): string {
  const hash = createHash('sha256').update(JSON.stringify([[...imported].sort(), [...required].sort()]));
  const scripts = readdirSync(import.meta.dirname).map((name) => `${import.meta.dirname}/${name}`);
  for (const file of [repositoryPath('package-lock.json'), ...scripts]) {
    if (existsSync(file)) hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}
