import { installedManifest, productionNames } from '../project/installed.ts';
import type { Installation } from './installation.ts';

const MOST_NOTES = 5;

/** Says what of the dependencies could not be read. `problems` are by the name and version of a package. */
export function notesOf(installation: Installation, problems: ReadonlyMap<string, string>): string[] {
  const { root, disk } = installation;
  const absent = productionNames(root.manifest, false).filter((name) => !installation.find(name, root));
  const broken = absent
    .filter((name) => installedManifest(name, root.directory, disk))
    .map((name) => [name, 'Its package.json cannot be read.']);
  const notes = [...broken, ...problems].map(([label, problem]) => `${label} was not fully checked. ${problem}`);
  if (notes.length > MOST_NOTES + 1) {
    const rest = [...broken, ...problems].slice(MOST_NOTES).map(([label]) => label);
    notes.splice(MOST_NOTES, Infinity, `Nor were these fully checked: ${rest.join(', ')}.`);
  }
  if (absent.length > 0 && installation.isPlugAndPlay) {
    notes.push(
      "Dependencies under Plug'n'Play cannot be read, so they were not checked. To check them, install with " +
        'YARN_NODE_LINKER=node-modules.',
    );
  }
  return notes;
}
