import { availableParallelism } from 'node:os';
import { valueAt } from '../project/json-file.ts';
import { InputError } from '../text/input-error.ts';
import { formatVersion, type Version } from '../versions/index.ts';
import type { NodeBinaries } from './binaries/node.ts';
import type { Consumer } from './consumer.ts';
import type { Entry } from './entries.ts';
import { hasFeature, type Choice } from './releases.ts';
import type { Reason, Release, Run, VerifiedEntry } from './result.ts';
import type { Runner } from './runner.ts';
import type { Job } from './subprocess.ts';

export interface MatrixTask {
  consumer: Consumer;
  entries: readonly Entry[];
  releases: Choice['releases'];
  /** Where to try an entry that fails on every chosen release, in order. */
  controls: readonly Version[];
  binaries: NodeBinaries;
  runner: Runner;
}

type Row = Entry & Pick<VerifiedEntry, 'runs'>;

/** Runs each entry on each release. */
export async function runMatrix(
  task: MatrixTask,
  job: Job,
): Promise<{ releases: Release[]; entries: VerifiedEntry[] }> {
  const rows = task.entries.map((entry): Row => ({ ...entry, runs: {} }));
  const releases: Release[] = [];
  for (const [release, reasons] of task.releases) releases.push(await runRelease(release, reasons, rows, task, job));

  for (const control of task.controls) {
    const failing = rows.filter((row) => failsEverywhere(row, rows) && !missingPeer(row, task.consumer));
    if (failing.length === 0 || releases.some(({ version }) => version === formatVersion(control))) continue;
    const release = await runRelease(control, ['control'], failing, task, job);
    if (!release.unavailable) releases.push(release);
  }
  const counted = releases.filter(({ reasons }) => !reasons.includes('control'));
  const entries = rows.map((row): VerifiedEntry => {
    const { kind, name, pattern, runs } = row;
    return { kind, name, pattern, ...verdictOf(row, rows, counted, task.consumer), runs };
  });
  return { releases, entries };
}

async function runRelease(
  release: Version,
  reasons: Reason[],
  rows: Row[],
  task: MatrixTask,
  job: Job,
): Promise<Release> {
  const version = formatVersion(release);
  const binary = await task.binaries.get(version).catch((error: unknown) => {
    if (error instanceof InputError) return error.message;
    throw error;
  });
  if (typeof binary === 'string') return { version, reasons, unavailable: binary };

  const offered = rows.filter(({ needs }) => needs.every((id) => hasFeature(release, id)));
  const started = new Map<string | Row, Promise<Run>>();
  const run = async (row: Row): Promise<void> => {
    job.progress(`Node.js ${version}: ${row.kind} ${row.name}`);
    // Aliases share one run, except where `exports` is ignored and they may be different files.
    const key = (hasFeature(release, 'manifest.exports') && row.route) || row;
    const outcome = started.get(key) ?? task.runner.run(row, release, binary.path);
    started.set(key, outcome);
    row.runs[version] = await outcome;
  };
  await inParallel(
    offered.filter(({ kind }) => kind !== 'command'),
    run,
  );
  for (const row of offered.filter(({ kind }) => kind === 'command')) await run(row);
  return { version, reasons, source: binary.source };
}

function verdictOf(
  row: Row,
  rows: readonly Row[],
  counted: readonly Release[],
  consumer: Consumer,
): Pick<VerifiedEntry, 'verdict' | 'reason'> {
  const runs = counted.flatMap(({ version }) => row.runs[version] ?? []);
  if (runs.length === 0) return { verdict: 'skipped', reason: 'no release that ran is offered it' };
  if (!failsEverywhere(row, rows)) return { verdict: runs.every(({ passed }) => passed) ? 'passed' : 'failed' };
  const peer = missingPeer(row, consumer);
  if (!peer) return { verdict: 'fails-everywhere' };
  return { verdict: 'skipped', reason: `it needs an optional peer; add --with ${peer}` };
}

function failsEverywhere({ kind, name, runs }: Row, rows: readonly Row[]): boolean {
  const versions = Object.keys(runs);
  if (versions.length === 0 || versions.some((version) => runs[version]?.passed)) return false;
  // A package that works only on releases too old for `import` still works somewhere.
  const required = (kind === 'import' && rows.find((row) => row.kind === 'require' && row.name === name)?.runs) || {};
  const failsAlike = versions.every((version) => required[version]?.passed === false);
  return !(failsAlike && Object.values(required).some(({ passed }) => passed));
}

/** The optional peer, not installed, that the entry asked for. */
function missingPeer({ kind, runs }: Row, { installed }: Consumer): string | undefined {
  return Object.values(kind === 'command' ? {} : runs)
    .flatMap((run) => (run.passed ? [] : run.lines))
    .flatMap((line) => /Cannot find (?:module|package) '((?:@[^/']+\/)?[^/']+)/.exec(line)?.[1] ?? [])
    .find((name) => valueAt(installed.manifest.value, ['peerDependenciesMeta', name, 'optional']) === true);
}

async function inParallel<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  // After an abort, every process must have ended before its folder is removed.
  const outcomes = await Promise.allSettled(Array.from({ length: Math.min(availableParallelism(), 8) }, worker));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
