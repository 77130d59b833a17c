import { readFileSync, rmSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { NodeFlags, SyntaxKind } from 'typescript/ast';
import { repositoryPath } from '../node-data/repository.ts';
import { isVendored, vendorName } from './packages.ts';

/** The specifiers of vendored packages, by how the code loads them. */
export interface VendorImports {
  imported: Set<string>;
  required: Set<string>;
}

const ENTRIES = {
  cli: 'cli/main',
  index: 'index',
  testing: 'testing/index',
  eslint: 'eslint/index',
  worker: 'eslint/worker',
  'check-thread': 'check/threads/check-thread',
};

/** How the sources load a package lazily where they cannot await. */
export const LAZY_REQUIRE: RegExp = /(?<=createRequire\(import\.meta\.url\)\(')[^']+(?='\))/g;

const ENUMS: Readonly<Record<string, object>> = { K: SyntaxKind, SyntaxKind, NodeFlags };

/** The text of a module, with numbers for the members of the compiler's enums: a `switch` would look up each of its cases. */
export function compiledModule(path: string): string {
  return readFileSync(path, 'utf8').replace(
    /(?<![\w$.'"`])(K|SyntaxKind|NodeFlags)\.([A-Z]\w*)/g,
    (whole, name: string, member: string) => String(Reflect.get(ENUMS[name] as object, member) ?? whole),
  );
}

/** Joins the compiled modules into a few files, which load other packages from dist/bundle/vendor. */
export async function buildOwnCode(): Promise<VendorImports> {
  // As deep as the modules under dist/src are, since some find files of the package from their own place.
  const outdir = repositoryPath('dist/bundle/js');
  const imports: VendorImports = { imported: new Set(), required: new Set() };
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: Object.entries(ENTRIES).map(([out, path]) => ({ out, in: repositoryPath(`dist/src/${path}.js`) })),
    outdir,
    bundle: true,
    // The entries share their chunks, so that a user's rule and the command line have the same classes.
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    logLevel: 'warning',
    plugins: [redirectToVendor(imports)],
  });
  return imports;
}

function redirectToVendor({ imported, required }: VendorImports): Plugin {
  const redirect = (specifier: string, seen: Set<string>, extension: string): string => {
    if (!isVendored(specifier)) return specifier;
    seen.add(specifier);
    return `../vendor/${vendorName(specifier)}.${extension}`;
  };
  return {
    name: 'redirect-to-vendor',
    setup(bundler) {
      bundler.onResolve({ filter: /^[@\w]/ }, ({ path, kind }) =>
        kind === 'entry-point' ? undefined : { path: redirect(path, imported, 'js'), external: true },
      );
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => ({
        contents: compiledModule(path).replace(LAZY_REQUIRE, (name) => redirect(name, required, 'cjs')),
      }));
    },
  };
}
