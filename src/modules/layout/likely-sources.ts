import type { PackageRoot } from '../../project/package-root.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import { BUILD_FOLDER, SOURCE_FOLDERS } from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';

/** `src/cli.ts` for `dist/cjs/cli.js`, and the like. */
export function likelySources(
  pkg: PackageRoot,
  { file, rank, via }: Pick<EntryPoint, 'file'> & Partial<EntryPoint>,
  isBuilt: boolean,
): string[] {
  const segments = relativePath(pkg.directory, file)
    .replace(/(?:\.(?:cjs|esm?|node|min))?\.[cm]?js$/, '')
    .split('/');
  const isInBuildFolder = segments.length > 1 && BUILD_FOLDER.test(segments[0] ?? '');
  // A file that exists elsewhere is likely written by its author: bin/cli.js does not come from src/cli.ts.
  if (isBuilt && !isInBuildFolder && segments.length > 1) return [];
  const stems = [segments.join('/')];
  if (isInBuildFolder || !isBuilt) stems.push(segments.slice(1).join('/'));
  if (isInBuildFolder && /^(?:cjs|commonjs|esm?|mjs|node|src)$/.test(segments[1] ?? ''))
    stems.push(segments.slice(2).join('/'));
  if (!isBuilt && rank === 'primary' && via !== 'bin') stems.push('index', 'main');
  return stems
    .filter(Boolean)
    .flatMap((stem) =>
      [...SOURCE_FOLDERS, ...(isBuilt && isInBuildFolder ? [] : ['lib', '.'])].flatMap((folder) =>
        ['.ts', '.tsx', '.mts', '.cts', '/index.ts', '/index.tsx'].map((end) =>
          resolvePath(pkg.directory, folder, stem + end),
        ),
      ),
    );
}
