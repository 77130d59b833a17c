import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { repositoryPath } from '../node-data/repository.ts';

const manifest = JSON.parse(readFileSync(repositoryPath('package.json'), 'utf8')) as Record<string, object | undefined>;

/** What users install beside sdkcheck. ESLint is no peer, as npm would refuse to install beside a release outside its range. */
const INSTALLED = new Set([...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }), 'eslint']);

/** Whether an import is of a package that is copied into the bundle: any that is only in `devDependencies`. */
export function isVendored(specifier: string): boolean {
  const name = /^(?:@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(specifier)?.[0];
  return name !== undefined && !isBuiltin(specifier) && !INSTALLED.has(name);
}

/** `typescript-ast` for `typescript/ast`. */
export function vendorName(specifier: string): string {
  return specifier.replace(/^@|\.js$/g, '').replaceAll('/', '-');
}

/** The folder of the installed package that holds a file. */
export function packageFolderOf(file: string): string | undefined {
  return /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
}
