import { basename, extname } from 'node:path';
import type { Location } from '../findings/result.ts';
import { MarkerError, type Fixture, type Place, type Row } from './fixture.ts';

/** The files that a fixture stands for. They hold no marker, so adding or removing one cannot change a check. */
export function sourcesOf(fixture: Fixture): Sources {
  const inPlace = !fixture.rows.some(({ marker }) => marker.kind === 'engines' || marker.kind === 'filename');
  const sections = inPlace ? [wholeFile(fixture)] : splitSections(fixture);
  const files = new Map(
    sections.map(({ path, rows }) => [path, rows.map((row) => row.text + (row.end || '\n')).join('')]),
  );
  const manifest = inPlace || files.has('package.json') ? undefined : makeManifest(fixture, files);
  if (manifest) files.set('package.json', manifest.text);
  return {
    inPlace,
    files,
    madeManifest: manifest !== undefined,
    placeOf(location) {
      const section = sections.find(({ path }) => path === location.file);
      if (section) return placeInSection(section, location);
      return location.file === 'package.json' ? manifest?.places.get(location.line) : undefined;
    },
  };
}

export interface Sources {
  /** The fixture has no directive, so it is one file of the package around it. */
  inPlace: boolean;
  files: ReadonlyMap<string, string>;
  /** The package.json in `files` is not part of the fixture's text. */
  madeManifest: boolean;
  /** Where a location in `files` is in the fixture. An entry of a made manifest is at its `@engines` directive. */
  placeOf(location: Location): Place | undefined;
}

export const codeExtension = /\.(?:[cm]?[jt]s|[jt]sx)$/;

interface Section {
  path: string;
  /** The line that opens it. */
  line: number;
  rows: Row[];
}

const isBlankOrComment = ({ text }: Row): boolean => /^\s*(?:\/\/|$)/.test(text);

function wholeFile({ name, rows }: Fixture): Section {
  return { path: basename(name), line: 1, rows: rows.filter(({ marker }) => marker.kind === 'code') };
}

function splitSections({ name, rows }: Fixture): Section[] {
  const opening: Section = { path: `index${codeExtension.test(name) ? extname(name) : '.js'}`, line: 1, rows: [] };
  const named: Section[] = [];
  for (const row of rows) {
    if (row.marker.kind === 'filename') named.push({ path: row.marker.path, line: row.line, rows: [] });
    else if (row.marker.kind === 'code') (named.at(-1) ?? opening).rows.push(row);
  }
  // Comments above the first @filename describe the fixture.
  if (named.length > 0 && opening.rows.every(isBlankOrComment)) return named.map(withoutProse);
  const clash = named.find(({ path }) => path.split('/')[0] === opening.path);
  if (clash) {
    const message = `The code above the first @filename is ${opening.path} already.`;
    throw new MarkerError({ message, file: name, line: clash.line });
  }
  return [opening, ...named].map(withoutProse);
}

/** Leaves out comments where the language allows none: in JSON, and above a hashbang. */
function withoutProse(section: Section): Section {
  const { path, rows } = section;
  if (path.endsWith('.json')) return { ...section, rows: rows.filter(({ text }) => !/^\s*\/\//.test(text)) };
  const first = rows.findIndex((row) => !isBlankOrComment(row));
  return rows[first]?.text.startsWith('#!') ? { ...section, rows: rows.slice(first) } : section;
}

function placeInSection({ rows, line: opening }: Section, { line, column, endLine, endColumn }: Location): Place {
  const row = rows[line - 1];
  if (!row) {
    // The end of the file comes after the last line break, where the fixture has no line.
    const last = rows.at(-1);
    return { line: last?.line ?? opening, column: (last?.text.length ?? 0) + 1, length: 0 };
  }
  const length = rows.slice(line - 1, endLine - 1).reduce((sum, { text }) => sum + text.length + 1, endColumn - column);
  return { line: row.line, column, length };
}

const engineNames = new Set(['node', 'vscode']);
const moduleSyntax = /^\s*(?:import(?:\s+[\w$]|\s*[{*'"])|export(?:\s+\w|\s*[{*]))|\bimport\.meta\b/m;

function makeManifest(
  { rows }: Fixture,
  files: ReadonlyMap<string, string>,
): { text: string; places: Map<number, Place> } {
  const directives = rows.flatMap((row) => (row.marker.kind === 'engines' ? [{ ...row.marker, row }] : []));
  const rangesOf = (engines: boolean): Record<string, string> | undefined => {
    const chosen = directives.filter(({ name }) => engineNames.has(name) === engines);
    return chosen.length > 0 ? Object.fromEntries(chosen.map(({ name, range }) => [name, range])) : undefined;
  };
  const [main, mainText = ''] =
    [...files].find(([path]) => codeExtension.test(path) && !/\.d\.[cm]?ts$|(?:^|\/)node_modules\//.test(path)) ?? [];
  const type = main?.endsWith('.js') && moduleSyntax.test(mainText) ? 'module' : undefined;
  // TypeScript on its own stands for a source that is compiled, and not for a file that Node.js is to run.
  const isSource = !files.has('tsconfig.json') && !mainText.startsWith('#!');
  const fields = {
    name: 'fixture',
    version: '1.0.0',
    type,
    main: isSource ? main?.replace(/\.([cm]?)ts$/, '.$1js') : main,
  };
  const text = `${JSON.stringify({ ...fields, engines: rangesOf(true), peerDependencies: rangesOf(false) }, null, 2)}\n`;

  const lines = text.split('\n');
  const places = new Map<number, Place>();
  for (const { name, range, row } of directives) {
    const line = lines.findIndex((entry) => entry.startsWith(`    "${name}":`)) + 1;
    places.set(line, { line: row.line, column: row.text.lastIndexOf(range) + 1, length: range.length });
  }
  return { text, places };
}
