// Compares the check with `sdkcheck verify` on published packages, and prints the tables of docs/verify.md.
// It downloads those packages and runs their code. Usage: npm run agreement -- [--refresh] [NAME...]
import { parseArgs } from 'node:util';
import { check } from '../../src/session/result-cache.ts';
import { PACKAGES } from './packages.ts';
import { realRuns } from './real-runs.ts';
import { compareVerdicts, type Comparison } from './verdicts.ts';

const OUTCOMES: Readonly<Record<Comparison['outcome'], string>> = {
  'both-pass': 'agree: loads',
  'both-fail': 'agree: breaks',
  partly: 'breaks, releases differ',
  miss: '**missed**',
  'false-alarm': '**false alarm**',
  unchecked: '**not checked**',
};

const { values, positionals } = parseArgs({ options: { refresh: { type: 'boolean' } }, allowPositionals: true });
const specs = PACKAGES.filter(
  (spec) => positionals.length === 0 || positionals.some((name) => spec.startsWith(`${name}@`)),
);
const comparisons: Comparison[] = [];

printRow('Package', 'Range', 'Releases run', 'Really fails on', 'Check says', 'Verdicts');
printRow(...Array<string>(6).fill('---'));
for (const spec of specs) {
  const runs = realRuns(spec, values.refresh === true);
  const comparison = compareVerdicts(await check({ path: runs.directory }), runs);
  comparisons.push(comparison);
  const { ran, failed, predicted, outcome } = comparison;
  const range = `\`${runs.verified.range?.replaceAll('|', '\\|')}\``;
  printRow(spec, range, String(ran.length), spans(failed, ran), spans(predicted, ran), OUTCOMES[outcome]);
}

const packages = (test: (comparison: Comparison) => boolean): number => comparisons.filter(test).length;
const releases = (fails: boolean, isPredicted: boolean): number =>
  comparisons.flatMap(({ ran, failed, predicted }) =>
    ran.filter((version) => failed.includes(version) === fails && predicted.includes(version) === isPredicted),
  ).length;

console.log();
printRow('Outcome', 'Packages', 'Pairs of a package and a release');
printRow('---', '---', '---');
for (const [outcome, fails, isPredicted] of [
  ['both-pass', false, false],
  ['both-fail', true, true],
  ['miss', true, false],
  ['false-alarm', false, true],
] as const) {
  printRow(
    OUTCOMES[outcome],
    String(packages((each) => each.outcome === outcome)),
    String(releases(fails, isPredicted)),
  );
}
console.log(
  `\nBoth say that it breaks, but not on quite the same releases: ${packages(({ outcome }) => outcome === 'partly')}.`,
);
console.log(`Not checked: ${packages(({ outcome }) => outcome === 'unchecked')}.`);
console.log(`A real failure was traced to the place of an error: ${packages(({ isPlaced }) => isPlaced)}.`);
console.log(`With errors in code that loading does not run: ${packages(({ beyondLoading }) => beyondLoading > 0)}.`);

function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** `8.0.0–11.0.0, 13.0.0`: runs of neighbours among the releases that ran. */
function spans(some: readonly string[], all: readonly string[]): string {
  const has = (i: number): boolean => some.includes(all[i] ?? '');
  const text = all.map((version, i) => {
    if (!has(i) || (has(i - 1) && has(i + 1))) return '';
    return has(i - 1) ? `–${version}` : `, ${version}`;
  });
  return text.join('').slice(2) || 'none';
}
