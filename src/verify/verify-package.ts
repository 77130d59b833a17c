import { mkdirSync, mkdtempSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { CheckResult, PackageSummary, SdkSummary } from '../findings/result.ts';
import { releasesIn } from '../fix/needs.ts';
import { createDisk } from '../project/index.ts';
import { valueAt } from '../project/json-file.ts';
import { bundledChangelog } from '../sdk/changelog.ts';
import { InputError } from '../text/input-error.ts';
import { normalizePath } from '../text/paths.ts';
import { formatVersion, parseVersion } from '../versions/index.ts';
import { NodeBinaries } from './binaries/node.ts';
import { installConsumer, type Consumer } from './consumer.ts';
import { entriesOf, samplePatterns, type Entry } from './entries.ts';
import { judgeFindings, nodeFindings } from './findings.ts';
import { runMatrix } from './matrix.ts';
import type { Npm } from './npm.ts';
import { chooseReleases, namedReleases, type Catalogue, type Choice } from './releases.ts';
import type { VerifiedEntry, VerifiedPackage } from './result.ts';
import { Runner } from './runner.ts';
import type { Job } from './subprocess.ts';
import { compileConsumer, typescriptRange } from './typescript.ts';

export interface VerifyOptions {
  /** The archive that was checked, if it was one. */
  tarball?: string;
  /** Releases of Node.js to run in place of the chosen ones. */
  releases: readonly string[];
  /** Run in the project on each release, unless it is empty. */
  command: readonly string[];
  /** Packages to install beside it, such as optional peers. */
  extras: readonly string[];
  /** Specifiers, names of executables and patterns of `exports` to leave out. */
  skip: readonly string[];
  /** Load every file that a pattern in `exports` covers. */
  allEntries: boolean;
  /** The time limit of each run. */
  seconds?: number;
  /** An empty folder to install into, which is kept. */
  keep?: string;
}

const FILES_PER_PATTERN = 5;

export async function verifyPackage(
  result: CheckResult,
  pkg: PackageSummary,
  options: VerifyOptions,
  npm: Npm,
  job: Job,
): Promise<VerifiedPackage> {
  const { name, directory } = pkg;
  const blank: VerifiedPackage = { name, directory, releases: [], entries: [], findings: [], notes: [] };
  const node = pkg.sdks.find(({ sdk, origin }) => sdk === 'node' && (origin === 'manifest' || origin === 'option'));
  const typescript = pkg.sdks.find(({ sdk, typings }) => sdk === 'typescript' && typings);
  const runsNode = node !== undefined || options.releases.length > 0;
  if (pkg.skipped) return { ...blank, skipped: pkg.skipped };
  if (!runsNode && (options.command.length > 0 || !(typescript && typescriptRange(typescript)?.declared))) {
    return { ...blank, skipped: 'it has no engines.node; name releases with --node, or a range with --sdk' };
  }

  const { notes } = blank;
  const binaries = new NodeBinaries(npm, job);
  const catalogue = runsNode ? await catalogueOf(binaries, notes) : undefined;
  const releases = catalogue ? await releasesFor(node, options.releases, catalogue, notes) : [];

  job.progress(`Installing ${name ?? directory}`);
  const project = normalizePath(directory, result.root);
  const folder = options.keep ? join(options.keep, directory) : mkdtempSync(join(job.scratch, 'consumer-'));
  mkdirSync(folder, { recursive: true });
  const subject = options.tarball ? { tarball: options.tarball } : { directory: project };
  const consumer = await installConsumer(subject, folder, options.extras, npm, createDisk());
  notes.push(...packingNotes(consumer));

  const flagged = nodeFindings(result, pkg).map((each) => posix.relative(directory, (each.generated ?? each).file));
  const { entries, skipped } = selectEntries(consumer, new Set(flagged), options, notes);
  const runner = new Runner(
    consumer,
    { ...options, project: options.tarball ? consumer.installed.directory : project },
    job,
  );
  const controls = [parseVersion(process.versions.node), await catalogue?.firstAvailable(catalogue.known.toReversed())];
  const matrix = await runMatrix(
    {
      consumer,
      entries: runsNode ? entries : [],
      releases: entries.length > 0 ? releases : [],
      binaries,
      runner,
      controls: controls.filter((each) => each !== undefined),
    },
    job,
  );

  const namesOf = (wanted: Entry['kind']): string[] =>
    entries.filter(({ kind }) => kind === wanted).map((each) => each.name);
  const specifiers = { require: namesOf('require'), import: namesOf('import') };
  const task = typescript && { sdk: typescript, consumer, specifiers, seconds: options.seconds };
  const compilation = task && (await compileConsumer(task, npm, job));
  if (entries.length === 0 && !compilation) return { ...blank, skipped: 'it has no entry point to load' };
  return {
    ...blank,
    range: node?.range,
    releases: matrix.releases,
    entries: [...matrix.entries, ...skipped],
    findings: judgeFindings(result, pkg, matrix.entries),
    typescript: compilation,
  };
}

async function catalogueOf(binaries: NodeBinaries, notes: string[]): Promise<Catalogue> {
  const listed = await binaries.published().catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    notes.push(`Only binaries on this machine were used. ${error.message}`);
    return [];
  });
  const published = new Set(listed.flatMap((text) => parseVersion(text) ?? []));
  const recorded = bundledChangelog('node')?.releases ?? [];
  const newest = recorded.at(-1) ?? 0;
  // Below our newest, the registry adds only development series such as 0.11.
  const known = [...recorded, ...[...published].filter((release) => release > newest).sort((a, b) => a - b)];
  return {
    known,
    async firstAvailable(releases) {
      for (const release of releases) {
        if (published.has(release) || (await binaries.local(formatVersion(release)))) return release;
      }
      return undefined;
    },
  };
}

async function releasesFor(
  node: SdkSummary | undefined,
  named: readonly string[],
  catalogue: Catalogue,
  notes: string[],
): Promise<Choice['releases']> {
  if (!node || named.length > 0) return (await namedReleases(named, catalogue)).releases;
  const { releases, replaced } = await chooseReleases(node, catalogue);
  if (releases.length === 0) throw new InputError({ message: `No known release of Node.js is in ${node.range}.` });
  for (const [missing, standIn] of replaced) {
    notes.push(`${formatVersion(missing)} has no binary, so ${formatVersion(standIn)} ran as the floor.`);
  }
  const [oldest = 0] = catalogue.known;
  if ((releasesIn(node.range).first ?? oldest) < oldest)
    notes.push(`Releases before ${formatVersion(oldest)} were not run.`);
  return releases;
}

function packingNotes({ installed: { manifest } }: Consumer): string[] {
  const replaced = ['main', 'exports', 'bin', 'directory'].find((field) =>
    valueAt(manifest.value, ['publishConfig', field]),
  );
  const value = (...key: string[]): string => JSON.stringify(valueAt(manifest.value, key));
  if (!replaced || value('publishConfig', replaced) === value(replaced)) return [];
  return [`npm ignores publishConfig.${replaced}. Pack with your own package manager, and verify that tarball.`];
}

function selectEntries(
  consumer: Consumer,
  flagged: ReadonlySet<string>,
  { skip, allEntries, command }: VerifyOptions,
  notes: string[],
): { entries: Entry[]; skipped: VerifiedEntry[] } {
  const all = entriesOf(consumer, createDisk());
  const isSkipped = ({ name, pattern = name }: Entry): boolean => skip.includes(name) || skip.includes(pattern);
  const wanted = all.filter((entry) => !isSkipped(entry));
  const entries = allEntries ? wanted : samplePatterns(wanted, FILES_PER_PATTERN, flagged);
  const left = new Set(wanted.filter((entry) => !entries.includes(entry)).map(({ name }) => name)).size;
  if (left > 0) notes.push(`Patterns in exports cover ${left} more, which --all-entries loads too.`);
  if (command.length > 0) entries.push({ kind: 'command', name: command.join(' '), needs: [] });
  const skipped = all.filter(isSkipped).map(({ kind, name, pattern }): VerifiedEntry => ({
    kind,
    name,
    pattern,
    verdict: 'skipped',
    reason: '--skip',
    runs: {},
  }));
  return { entries, skipped };
}
