import { extname } from 'node:path';
import { formatReader, isDeclaration, languageOf } from '../modules/file-kinds.ts';
import { diskTree, type FileTree } from '../modules/file-tree.ts';
import type { CodeFile, Exclusion, Layout } from '../modules/index.ts';
import { Resolver } from '../modules/resolver.ts';
import type { Disk } from '../project/index.ts';
import type { Target } from '../sdk/target.ts';
import { isInside } from '../text/paths.ts';
import type { DependencyModule } from './model.ts';

/** It keeps out the files that are only mentioned: nothing says that they run. */
const NOT_IMPORTED: Exclusion = { evidence: 'manifest', reason: 'no import leads to it' };

/** The layout of one module of a dependency. No folder is listed: a file joins it when an import resolves to it. */
export function moduleLayout({ pkg: { directory }, entry }: DependencyModule, target: Target, disk: Disk): Layout {
  const files = new Map<string, CodeFile>();
  const formatOf = formatReader(directory, disk);
  const add = (path: string): void => {
    const language = languageOf(path) ?? 'js';
    const file: CodeFile = { path, language, format: formatOf(path), role: 'foreign', exclusion: NOT_IMPORTED };
    if (language !== 'js') file.build = { compiler: 'other', options: {}, outputs: [], shipsAsIs: true };
    files.set(path, file);
  };
  const all = diskTree(disk);
  const isOwn = (path: string): boolean => path === directory || isInside(directory, path);
  const tree: FileTree = {
    filesAt(path) {
      if (!files.has(path)) {
        if (!isOwn(path) || !disk.isFile(path)) return undefined;
        if (!isCode(path)) return [];
        add(path);
      }
      return [path];
    },
    manifestIn: (folder) => (isOwn(folder) ? all.manifestIn(folder) : undefined),
    // The sources of a workspace sibling say `./a.js` for `./a.ts`.
    aliasesIn: (referrer) => (files.get(referrer)?.build ? () => [] : undefined),
  };
  add(entry);
  // Whether the entry can be loaded at all is judged at the import, so it is no `exports` entry here.
  const entries: Layout['entries'] = [{ file: entry, needs: [], unless: [], via: 'included' }];
  return {
    target,
    files,
    entries,
    declarations: [],
    accountable: [],
    pageScripts: new Set(),
    unbuiltFolderOf: () => undefined,
    faults: [],
    notes: [],
    resolver: new Resolver(target, tree),
  };
}

export function isCode(path: string): boolean {
  return !isDeclaration(path) && (languageOf(path) !== undefined || extname(path) === '');
}
