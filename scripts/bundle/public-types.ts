import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { repositoryPath } from '../node-data/repository.ts';
import { copyDeclarations, declarationOf } from './declarations.ts';
import { isVendored } from './packages.ts';

const ENTRIES = ['index', 'testing/index', 'eslint/index'];

/** Copies the declarations of the public API to dist/bundle/types, with those of the vendored packages that they name. */
export function buildPublicTypes(): void {
  const folder = repositoryPath('dist/bundle/types');
  rmSync(folder, { recursive: true, force: true });
  copyDeclarations({
    entries: ENTRIES.map((entry) => repositoryPath(`dist/src/${entry}.d.ts`)),
    resolvePackage: (specifier) =>
      isVendored(specifier) ? declarationOf(fileURLToPath(import.meta.resolve(specifier))) : undefined,
    destinationOf: (file) =>
      join(
        folder,
        relative(repositoryPath('.'), file)
          .replace(/^dist\b/, '')
          .replaceAll('node_modules', 'vendor'),
      ),
  });
}
