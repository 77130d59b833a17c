import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { builtCodePath, compileScript } from '../../src/cli/compiled-script.ts';
import { repositoryPath } from '../node-data/repository.ts';
import { compiledModule, LAZY_REQUIRE, type VendorImports } from './own-code.ts';
import { isVendored, vendorName } from './packages.ts';

const FOLDER = repositoryPath('dist/bundle/js');
const SCRIPT = `${FOLDER}/check.cjs`;
/** Nearly every check loads these, so they are part of the script. */
const INLINED = /^(?:typescript|minimatch|semver|jsonc-parser)(?:\/|$)/;

const COMMON: BuildOptions = {
  absWorkingDir: repositoryPath('.'),
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  logLevel: 'error',
};

/** Builds the default command as one CommonJS script, which V8 can cache, and the launcher that runs it. */
export async function buildCheckScript({ required }: VendorImports): Promise<void> {
  await Promise.all([
    build({
      ...COMMON,
      entryPoints: ['dist/src/cli/launch.js'],
      outfile: `${FOLDER}/launch.cjs`,
      format: 'cjs',
      banner: { js: `const moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
      define: { 'import.meta.url': 'moduleUrl' },
    }),
    build({
      ...COMMON,
      entryPoints: ['dist/src/cli/main.js'],
      outfile: SCRIPT,
      format: 'cjs',
      minifyWhitespace: true,
      minifySyntax: true,
      legalComments: 'none',
      mainFields: ['module', 'main'],
      // A cached script cannot call `import()`. The launcher gives it these two instead.
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'moduleUrl' },
      plugins: [forScript(required)],
    }),
  ]);
  // It is read as single bytes. esbuild escapes all else, but not what stands in a regular expression.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(SCRIPT, readFileSync(SCRIPT, 'utf8').replace(/[\u0080-\uffff]/g, escape));
  writeFileSync(builtCodePath(SCRIPT), compileEagerly(SCRIPT));
}

/** V8's code for every function of a script. Left alone, it compiles each on its first call. */
function compileEagerly(path: string): Buffer {
  setFlagsFromString('--no-lazy');
  const script = compileScript(path);
  // The code is only taken under the flags that it was stored with.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

function forScript(required: Set<string>): Plugin {
  const vendorFile = (specifier: string): string => {
    if (!isVendored(specifier)) return specifier;
    required.add(specifier);
    return `../vendor/${vendorName(specifier)}.cjs`;
  };
  return {
    name: 'for-script',
    setup(bundler) {
      // The launcher runs the other commands from the modules.
      bundler.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
        path === './commands/check.js' ? undefined : { path: './cli.js', external: true },
      );
      bundler.onResolve({ filter: /^[@\w]/ }, ({ path, importer }) =>
        !importer || importer.includes('node_modules') || INLINED.test(path)
          ? undefined
          : { path: vendorFile(path), external: true },
      );
      bundler.onLoad({ filter: /[\\/]dist[\\/](?:src|rules)[\\/].*\.js$/ }, ({ path }) => ({
        contents: compiledModule(path)
          .replace(/createRequire\(import\.meta\.url\)\('([^']+)'\)/g, (call, name: string) =>
            INLINED.test(name) ? `require('${name}')` : call,
          )
          .replace(LAZY_REQUIRE, vendorFile)
          .replace(/\bawait import\((?=_*rewriteRelative|pathToFileURL)/g, 'await importModule('),
      }));
    },
  };
}

/** Names this build by its content, as a version number stays the same while the code is worked on. Caches are keyed by it. */
export function writeBuildId(): void {
  const hash = createHash('sha256').update(readFileSync(repositoryPath('package.json')));
  for (const folder of [FOLDER, repositoryPath('dist/bundle/vendor'), repositoryPath('api-changelog')]) {
    const names = readdirSync(folder).filter((name) => /\.(?:c?js|json)$/.test(name));
    for (const name of names.sort()) hash.update(name).update(readFileSync(`${folder}/${name}`));
  }
  writeFileSync(repositoryPath('dist/bundle/build-id.json'), JSON.stringify(hash.digest('hex')));
}
