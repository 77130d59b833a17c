import { InputError } from '../../text/input-error.ts';
import { Lines } from '../../text/lines.ts';
import { ancestorsOf, resolvePath } from '../../text/paths.ts';
import type { Disk } from '../disk.ts';
import { readJsonFileIfSound, stringsIn, valueAt } from '../json-file.ts';
import type { JsonFile } from '../model.ts';

/** Where a workspace keeps the range that a manifest refers to as `catalog:` or `catalog:name`. */
export interface CatalogEntry {
  file: JsonFile;
  key: string[];
}

const PROTOCOL = 'catalog:';
/** Those of pnpm and Yarn. Bun keeps its catalogs in the root package.json. */
const YAML_FILES = ['pnpm-workspace.yaml', '.yarnrc.yml'];

/** The dependencies in a field of a manifest that take their range from a catalog, each with the name of that catalog. */
export function catalogReferences(manifest: JsonFile | undefined, field: string): [name: string, catalog: string][] {
  return stringsIn(manifest?.value[field])
    .filter(([, range]) => range.startsWith(PROTOCOL))
    .map(([name, range]) => [name, range.slice(PROTOCOL.length).trim() || 'default']);
}

/** The entries that a manifest's peers and dependencies refer to, by `field name`. The nearest catalog counts. */
export async function catalogEntries(
  manifest: JsonFile | undefined,
  directory: string,
  disk: Disk,
): Promise<Map<string, CatalogEntry>> {
  const entries = new Map<string, CatalogEntry>();
  let files: JsonFile[] | undefined;
  for (const field of ['peerDependencies', 'dependencies']) {
    for (const [name, catalog] of catalogReferences(manifest, field)) {
      files ??= await catalogFiles(directory, disk);
      const keys = [...(catalog === 'default' ? [['catalog', name]] : []), ['catalogs', catalog, name]];
      const places = files.flatMap((file) =>
        [...keys, ...keys.map((key) => ['workspaces', ...key])].map((key) => ({ file, key })),
      );
      const entry = places.find(({ file, key }) => valueAt(file.value, key) !== undefined);
      if (entry) entries.set(`${field} ${name}`, entry);
    }
  }
  return entries;
}

async function catalogFiles(directory: string, disk: Disk): Promise<JsonFile[]> {
  const files: (JsonFile | undefined)[] = [];
  for (const folder of ancestorsOf(directory)) {
    for (const name of YAML_FILES) files.push(await readYamlFile(resolvePath(folder, name), disk));
    files.push(readJsonFileIfSound(resolvePath(folder, 'package.json'), disk));
  }
  return files.filter((file) => file !== undefined);
}

async function readYamlFile(path: string, disk: Disk): Promise<JsonFile | undefined> {
  const text = disk.read(path);
  if (text === undefined) return undefined;
  const { isNode, parseDocument } = await import('yaml');
  // Every scalar is a string, or the range `5.10` would be read as 5.1.
  const document = parseDocument(text, { prettyErrors: false, schema: 'failsafe' });
  const fail = (offset: number, problem: string): InputError =>
    new InputError({ file: path, ...new Lines(text).positionAt(offset), message: `Not valid YAML: ${problem}.` });
  const [error] = document.errors;
  if (error) throw fail(error.pos[0], error.message);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    throw fail(0, (cause as Error).message);
  }
  return {
    path,
    text,
    value: Object(value) as JsonFile['value'],
    spanOf(key) {
      const node = document.getIn(key, true);
      return isNode(node) && node.range ? { start: node.range[0], end: node.range[1] } : undefined;
    },
  };
}
