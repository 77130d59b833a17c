import { join, relative } from 'node:path';
import { repositoryPath } from '../node-data/repository.ts';
import { copyDeclarations } from './declarations.ts';

/** Copies the typings of Node.js, which the checker reads as data, below `folder`. Gives the packages that it took. */
export function copyNodeTypings(folder: string): string[] {
  const installed = repositoryPath('node_modules');
  copyDeclarations({
    entries: [join(installed, '@types/node/index.d.ts')],
    resolvePackage: (name) => (name === 'undici-types' ? join(installed, name, 'index.d.ts') : undefined),
    destinationOf: (file) => join(folder, relative(installed, file)),
  });
  return ['node_modules/@types/node', 'node_modules/undici-types'];
}
