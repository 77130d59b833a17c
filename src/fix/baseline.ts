import { append } from '../collections/multimap.ts';
import type { CheckResult, Diagnostic } from '../findings/result.ts';
import { createDisk } from '../project/disk.ts';
import { faultAt, readJsonFile, type JsonKey } from '../project/json-file.ts';
import { InputError } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';
import { baselineSchema, type Baseline } from './baseline-schema.ts';

type Entry = Baseline['findings'][number];

/** How much of the line on each side of a finding is kept. */
const CONTEXT = 40;

/** Takes the findings that `baseline` lists out of `result`. Each entry hides one finding, wherever in its file. */
export function applyBaseline(
  result: CheckResult,
  baseline: Baseline,
): { result: CheckResult; known: number; gone: number } {
  const findings = entriesOf(result);
  const spare = new Set(baseline.findings);
  const known = new Set<Diagnostic>();
  // Unchanged lines pair off first, so that of several uses of a feature the new one is left over.
  for (const keyOf of [exactKey, looseKey]) {
    const byKey = new Map<string, Entry[]>();
    for (const entry of spare) {
      const key = keyOf(entry);
      append(byKey, key, entry);
    }
    for (const [diagnostic, finding] of findings) {
      const entry = known.has(diagnostic) ? undefined : byKey.get(keyOf(finding))?.pop();
      if (!entry) continue;
      spare.delete(entry);
      known.add(diagnostic);
    }
  }
  const diagnostics = result.diagnostics.filter((diagnostic) => !known.has(diagnostic));
  return { result: { ...result, diagnostics }, known: known.size, gone: spare.size };
}

/** It holds no positions, and no order of them, so that moving code does not change it. */
export function baselineOf(result: CheckResult): Baseline {
  const findings = [...entriesOf(result).values()].map((entry) => ({ entry, key: exactKey(entry) }));
  findings.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
  return { version: 1, findings: findings.map(({ entry }) => entry) };
}

export function readBaseline(path: string): Baseline {
  const file = readJsonFile(path, createDisk());
  if (!file) throw new InputError({ file: path, message: 'No such baseline. Add --update-baseline to create it.' });
  const { data, error } = baselineSchema.safeParse(file.value);
  if (data) return data;
  const { path: key = [], message } = error.issues[0] ?? {};
  const problem = `Not a baseline of version 1: ${key.length > 0 ? `"${key.join('.')}": ` : ''}${message}.`;
  throw new InputError(faultAt(file, key as JsonKey, problem));
}

/** An `info` fails no run, so it needs no entry. */
function entriesOf({ diagnostics, sources }: CheckResult): Map<Diagnostic, Entry> {
  const entries = new Map<Diagnostic, Entry>();
  const files = new Map<string, Lines>();
  for (const diagnostic of diagnostics) {
    const { file, code, sdk, feature, severity, line, column } = diagnostic;
    if (severity === 'info') continue;
    const lines = files.get(file) ?? new Lines(sources[file] ?? '');
    files.set(file, lines);
    const offset = lines.offsetAt({ line, column });
    const before = lines.text.slice(Math.max(offset - CONTEXT, offset - column + 1, 0), offset);
    const [after = ''] = lines.text.slice(offset, offset + CONTEXT).split(/[\r\n]/);
    entries.set(diagnostic, { file, code, sdk, feature, text: (before + after).trim() });
  }
  return entries;
}

function looseKey({ file, code, sdk, feature }: Entry): string {
  return [file, code, sdk, feature].join('\0');
}

function exactKey(entry: Entry): string {
  return `${looseKey(entry)}\0${entry.text}`;
}
