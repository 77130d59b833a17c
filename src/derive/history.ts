import { InputError } from '../text/input-error.ts';
import { formatVersion } from '../versions/index.ts';
import { codeReader, type Code, type ParsedScripts } from './code.ts';
import type { Edition } from './published-releases.ts';
import { codeEntries, readManifest } from './package-folder.ts';
import { readSurface, type Element, type Surface } from './surface.ts';
import { typingsOpener } from './typings.ts';

/** An edition, read. */
export interface Snapshot {
  edition: Edition;
  surface: Surface;
  /** The modules that the package's files provide, typed or not. */
  code: Map<string, Code>;
  /** The typings are written apart from that code, so they may also run ahead of it. */
  apart: boolean;
}

/** One API path through all snapshots. */
export interface Timeline {
  id: string;
  /** Its newest declaration. */
  element: Element;
  /** Its declaration in each snapshot. */
  declared: (Element | undefined)[];
  /** Whether each release has it. */
  present: boolean[];
  owner?: Timeline;
  members: Timeline[];
}

export function readSnapshots(name: string, editions: readonly Edition[], report: (line: string) => void): Snapshot[] {
  const surfaces = new Map<string, Surface>();
  const open = typingsOpener(name);
  for (const [i, { version, typings }] of editions.entries()) {
    if (surfaces.has(typings)) continue;
    report(`Reading the typings of ${name} ${formatVersion(version)} (${i + 1}/${editions.length})`);
    surfaces.set(typings, readSurface(open(typings)));
  }
  const modules = new Set<string>();
  for (const surface of surfaces.values()) for (const [id, { kind }] of surface) if (kind === 'module') modules.add(id);

  if (modules.size === 0) {
    throw new InputError({ file: editions.at(-1)?.typings, message: `the typings declare no module "${name}"` });
  }

  // Old typings may declare only globals, which says nothing of the module.
  const typed = editions.filter(({ typings }) => surfaces.get(typings)?.size);
  const parsed: ParsedScripts = new Map();
  return typed.map((edition, i) => {
    const surface = surfaces.get(edition.typings) as Surface;
    const snapshot: Snapshot = { edition, surface, code: new Map(), apart: false };
    if (edition.code === undefined) return snapshot;
    report(`Reading the code of ${name} ${formatVersion(edition.version)} (${i + 1}/${typed.length})`);
    const manifest = readManifest(edition.code);
    const readCode = codeReader(parsed);
    for (const module of modules) {
      const entries = codeEntries(edition.code, manifest, `.${module.slice(name.length)}`);
      if (entries.length > 0) snapshot.code.set(module, readCode(entries));
    }
    snapshot.apart = edition.code !== edition.typings && snapshot.code.size > 0;
    return snapshot;
  });
}

/** The timeline of each element that some release lists, owners first. `present` is yet only what is declared. */
export function timelinesOf(snapshots: readonly Snapshot[]): Map<string, Timeline> {
  const timelines = new Map<string, Timeline>();
  for (const { surface } of snapshots.toReversed()) {
    for (const [id, element] of surface) {
      const owner = timelines.get(element.owner ?? '');
      if (timelines.has(id) || element.incidental || (element.owner !== undefined && !owner)) continue;
      const declared = snapshots.map((snapshot) => snapshot.surface.get(id));
      // A type that became a value was missing at run time before. The reverse is typings admitting that it never was.
      const present = declared.map((it) => !!it && (it.kind !== 'interface' || element.kind === 'interface'));
      const timeline = { id, element, declared, present, owner, members: [] };
      timelines.set(id, timeline);
      owner?.members.push(timeline);
    }
  }
  return timelines;
}

/** Whether any module of the release spells `word`; `undefined` unless its typings are written apart. */
export function spells({ code, apart }: Snapshot, word: string): boolean | undefined {
  return apart ? [...code.values()].some(({ words }) => words.has(word)) : undefined;
}
