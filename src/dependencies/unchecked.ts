import type { Coverage } from '../findings/result.ts';
import { installedManifest, productionNames } from '../project/installed.ts';
import type { Installation } from './installation.ts';

const MOST_NOTES = 5;

/** The direct dependencies that are required and could not be found. */
export function absentDependencies(installation: Installation, isArchive: boolean): Coverage['unchecked'] {
  const { root, disk } = installation;
  const absent = productionNames(root.manifest, false).filter((name) => !installation.find(name, root));
  const reasonFor = (name: string): string => {
    if (installedManifest(name, root.directory, disk)) return 'its package.json cannot be read';
    if (isArchive) return 'an archive has none installed';
    return installation.isPlugAndPlay
      ? "under Plug'n'Play, which cannot be read; install with YARN_NODE_LINKER=node-modules"
      : 'not installed';
  };
  return absent.map((name) => ({ name: `dependencies.${name}`, reason: reasonFor(name) }));
}

/** Words what kept packages from being checked in full. `problems` are by the name and version of a package. */
export function notesOf(problems: ReadonlyMap<string, string>): string[] {
  const notes = [...problems].map(([label, problem]) => `${label} was not fully checked. ${problem}`);
  if (notes.length <= MOST_NOTES + 1) return notes;
  const rest = [...problems.keys()].slice(MOST_NOTES);
  return [...notes.slice(0, MOST_NOTES), `Nor were these fully checked: ${rest.join(', ')}.`];
}
