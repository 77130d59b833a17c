// This folder reads what a package promises, wherever that is written. It knows no SDK's changelog.
import { InputError } from '../../text/input-error.ts';
import { parseRange, parseVersion, ReleaseSet } from '../../versions/index.ts';
import { parseVscodeRange } from '../../versions/vscode-range.ts';
import type { CatalogEntry } from './catalogs.ts';
import type { Disk } from '../disk.ts';
import { faultAt, isObject, kindOf, readJsonFile, valueAt } from '../json-file.ts';
import type { Config, ConfiguredSdk, Floor, JsonFile } from '../model.ts';
import { typingsConstraint } from './typings-floor.ts';

type Constraint = NonNullable<Floor['constraint']>;

/** A place where a promise may be written. */
interface Slot {
  sdk: string;
  kind: Floor['kind'];
  constraint?: Constraint;
}

const ENGINES = ['node', 'vscode', 'electron'];

/** What a package promises, Node.js first. `overrides` are ranges by SDK, which replace what is written. */
export function readFloors(
  manifest: JsonFile | undefined,
  config: Config,
  overrides: Readonly<Record<string, string>>,
  disk: Disk,
  catalogs: ReadonlyMap<string, CatalogEntry> = new Map(),
): Floor[] {
  const slots = new Map<string, Slot>();
  const add = (slot: Slot): unknown => slots.has(slot.sdk) || slots.set(slot.sdk, slot);
  const inManifest = (sdk: string, kind: Floor['kind'], field: string): Slot => {
    const entry = catalogs.get(`${field} ${sdk}`);
    const place = entry
      ? { ...entry, shared: true }
      : manifest && { file: manifest, key: manifest.writtenKey?.([field, sdk]) ?? [field, sdk] };
    return { sdk, kind, constraint: place && { ...place, notation: 'range' } };
  };

  if (manifest) checkEngines(manifest);
  // Electron is more often a peer.
  const isEngine = (sdk: string): boolean => sdk !== 'electron' || Boolean(valueAt(manifest?.value, ['engines', sdk]));
  for (const sdk of ENGINES.filter(isEngine)) add(inManifest(sdk, 'engine', 'engines'));
  for (const sdk of config.sdks) slots.set(sdk.name, configuredSlot(sdk, manifest, disk));
  const typings = manifest && typingsConstraint(manifest);
  if (typings) add({ sdk: 'typescript', ...typings });
  for (const sdk of namesIn(manifest, 'peerDependencies')) add(inManifest(sdk, 'peer', 'peerDependencies'));
  for (const sdk of namesIn(manifest, 'dependencies')) {
    const { dependencies } = config;
    const chosen = typeof dependencies === 'boolean' ? dependencies : dependencies.includes(sdk);
    if (chosen || Object.hasOwn(overrides, sdk)) add(inManifest(sdk, 'dependency', 'dependencies'));
  }
  for (const sdk of Object.keys(overrides)) add(inManifest(sdk, 'peer', 'peerDependencies'));

  const floors = [...slots.values()].flatMap((slot) => {
    const override = valueAt(overrides, [slot.sdk]);
    return (typeof override === 'string' ? overriddenFloor(slot, override) : declaredFloor(slot)) ?? [];
  });
  // An extension or a plugin runs on whichever Node.js its host brings.
  const settled = floors.some(({ kind }) => kind === 'engine' || kind === 'configured');
  return settled ? floors : [unpromisedFloor(inManifest('node', 'engine', 'engines')), ...floors];
}

function unpromisedFloor(slot: Slot): Floor {
  if (slot.constraint) return { ...slot, origin: 'missing', range: '*', promised: ReleaseSet.all };
  const running = process.versions.node;
  return {
    ...slot,
    origin: 'running',
    range: `>=${running}`,
    promised: ReleaseSet.between(parseVersion(running) ?? 0),
  };
}

function overriddenFloor(slot: Slot, range: string): Floor {
  const promised = releasesOf(range, slot);
  if (!promised || promised.isEmpty)
    throw new InputError({ message: rangeProblem(range, `--sdk ${slot.sdk}`, promised) });
  return { ...slot, origin: 'option', range, promised };
}

function declaredFloor(slot: Slot): Floor | undefined {
  if (!slot.constraint) return undefined;
  const { file, key } = slot.constraint;
  const fail = (message: string): InputError => new InputError(faultAt(file, key, message));
  const field = `"${key.join('.')}"`;
  const written = valueAt(file.value, key);
  // npm takes an empty engine for none.
  if (slot.kind === 'engine' && (written ?? '') === '') return undefined;
  if (written === undefined)
    throw fail(`${field} is missing. The configuration says that it holds the floor of ${slot.sdk}.`);
  if (typeof written !== 'string') {
    const example = typeof written === 'number' ? `, such as ">=${written}"` : '';
    throw fail(`${field} must be a string${example}, not ${kindOf(written)}.`);
  }

  const isDependency = slot.kind === 'peer' || slot.kind === 'dependency';
  const prefix = isDependency ? /^(?:npm:@?[^@]+@|workspace:(?:@?[^@]+@)?(?=.*\d))/.exec(written)?.[0] : undefined;
  const range = written.slice(prefix?.length);
  const promised = releasesOf(range, slot);
  // A tag, a path, a URL or a catalogue entry is a valid dependency that names no releases.
  if (!promised && isDependency && !/^\s*[<>=^]/.test(range)) return undefined;
  if (!promised || promised.isEmpty) throw fail(rangeProblem(range, field, promised));
  const constraint = prefix ? { ...slot.constraint, prefix } : slot.constraint;
  return { ...slot, constraint, origin: 'manifest', range, promised };
}

/** npm reads `engines` strictly and dependencies loosely. VS Code has rules of its own. */
function releasesOf(range: string, { sdk, kind, constraint }: Slot): ReleaseSet | undefined {
  const byVscode = sdk === 'vscode' && kind === 'engine' ? parseVscodeRange(range) : undefined;
  if (byVscode) return byVscode;
  const minimum = kind === 'configured' || constraint?.notation === 'version' ? parseVersion(range) : undefined;
  return minimum === undefined ? parseRange(range, { loose: kind !== 'engine' }) : ReleaseSet.between(minimum);
}

function rangeProblem(range: string, field: string, promised: ReleaseSet | undefined): string {
  const quoted = JSON.stringify(range);
  return promised
    ? `No version satisfies ${quoted} in ${field}. A space means "and"; write "||" between alternatives.`
    : `${quoted} in ${field} is not a version range. Write one such as ">=18" or "^18.19 || >=20.6".`;
}

function checkEngines(manifest: JsonFile): void {
  const { engines } = manifest.value;
  if (!engines || isObject(engines)) return;
  const range = /\bnode\s*([<>=^~\d][^"]*)/.exec(JSON.stringify(engines))?.[1] ?? '>=18';
  const problem = Array.isArray(engines)
    ? '"engines" is an array, an old form that npm ignores, so it promises nothing.'
    : `"engines" must be an object, not ${kindOf(engines)}.`;
  throw new InputError(faultAt(manifest, ['engines'], `${problem} Write "engines": { "node": "${range}" }.`));
}

function namesIn(manifest: JsonFile | undefined, field: string): string[] {
  const value = manifest?.value[field];
  if (isObject(value)) return Object.keys(value);
  if (!manifest || !value || (Array.isArray(value) && value.length === 0)) return [];
  throw new InputError(faultAt(manifest, [field], `"${field}" must be an object, not ${kindOf(value)}.`));
}

function configuredSlot({ name, floor }: ConfiguredSdk, manifest: JsonFile | undefined, disk: Disk): Slot {
  const file = floor.file === manifest?.path ? manifest : readJsonFile(floor.file, disk);
  if (!file) {
    throw new InputError({
      file: floor.file,
      message: `No such file. The configuration says that it holds the floor of ${name}.`,
    });
  }
  const written = valueAt(file.value, floor.key);
  const notation = typeof written === 'string' && parseVersion(written) === undefined ? 'range' : 'version';
  return { sdk: name, kind: 'configured', constraint: { file, key: floor.key, notation } };
}
