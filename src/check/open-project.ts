import { codes } from '../catalogue/messages.generated.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { CheckOptions } from '../findings/result.ts';
import type { Candidates } from '../modules/candidates.ts';
import { diskTree } from '../modules/file-tree.ts';
import { Resolver } from '../modules/resolver.ts';
import type { Disk } from '../project/disk.ts';
import type { InputLog } from '../project/input-log.ts';
import { stringsIn, valueAt } from '../project/json-file.ts';
import { loadProject } from '../project/load.ts';
import type { Project } from '../project/model.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import { changedSince } from '../text/changed-since.ts';
import { jsonc } from '../text/jsonc.ts';
import { ancestorsOf, parentOf, resolvePath } from '../text/paths.ts';
import { queryOf } from './options.ts';

/** Loads the project that the options name. What the compiler reads for itself from then on is added to `log`. */
export function openProject(
  compiler: Compiler,
  options: CheckOptions,
  disk: Disk,
  log: InputLog | undefined,
): Promise<Project> {
  const start = Date.now();
  const logged = new Set<string>();
  compiler.onImported =
    log &&
    ((paths) => {
      for (const path of paths.filter((each) => !logged.has(each))) {
        logged.add(path);
        if (changedSince(path, start)) log.isComplete = false;
        if (!log.hasRead(path)) disk.read(path);
        readSurroundings(parentOf(path), disk, logged);
      }
    });
  return loadProject({
    ...queryOf(options),
    disk,
    codes,
    parseTsconfig(file) {
      const parsed = compiler.parseTsconfig(file, disk);
      if (log) readBases(file, disk, new Set());
      for (const folder of log ? new Set(parsed.fileNames.map(parentOf)) : []) disk.list(folder);
      return parsed;
    },
  });
}

/** Reads what decides where the compiler's imports in a folder lead: its files, the manifests above, and what is installed. */
function readSurroundings(directory: string, disk: Disk, logged: Set<string>): void {
  disk.list(directory);
  for (const folder of ancestorsOf(directory)) {
    const modules = resolvePath(folder, 'node_modules');
    if (logged.has(modules)) return;
    logged.add(modules);
    disk.read(resolvePath(folder, 'package.json'));
    for (const scope of disk.list(modules).directories.filter((name) => name.startsWith('@')))
      disk.list(`${modules}/${scope}`);
  }
}

/** Reads the tsconfigs that one extends, wherever they may be. */
function readBases(tsconfig: string, disk: Disk, seen: Set<string>): void {
  const text = seen.has(tsconfig) ? undefined : disk.read(tsconfig);
  seen.add(tsconfig);
  if (!text?.includes('extends')) return;
  const tree = diskTree(disk);
  const target = { ...nodeTarget, mainFields: ['tsconfig'], datesManifestFields: false };
  const candidates: Candidates = (path) => [path, `${path}.json`, path.replace(/\/index$/, '/tsconfig.json')];
  const resolver = new Resolver(target, tree);
  for (const [, base] of stringsIn([valueAt(jsonc().parse(text), ['extends'])].flat())) {
    const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(base) ?? [];
    const home = /^[./]/.test(base) ? undefined : tree.packageNamed?.(name, parentOf(tsconfig));
    const found =
      home === undefined
        ? (resolver.resolvePath(resolvePath(parentOf(tsconfig), base), candidates) ?? [])
        : resolver.resolveSubpath(home, `.${rest}`, 'require', candidates).map(({ file }) => file);
    for (const file of found) readBases(file, disk, seen);
  }
}
