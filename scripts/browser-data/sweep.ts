// Usage: npm run sweep:browsers. Checks one use of every API against exact releases of Chrome, and asks those releases.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check } from '../../src/index.ts';
import { bundledChangelog, type Changelog } from '../../src/sdk/changelog.ts';
import { evaluateIn } from './chromium.ts';
import { presenceExpression, sweepUses } from './uses.ts';

const FLOORS = [80, 90, 108];
/** What neither this nor a floor has on a page is for workers or for other browsers, and is not judged. */
const RECENT = 153;
const LEAST_REPORTED = 0.98;
const MOST_FALSE = 0.002;
/** Small files, as real ones are. */
const USES_IN_A_FILE = 200;

const uses = sweepUses(bundledChangelog('browsers') as Changelog);
const presence = new Map<number, boolean[]>();
for (const major of [...FLOORS, RECENT])
  presence.set(major, (await evaluateIn(major, presenceExpression(uses))) as boolean[]);
const judged = [...uses.entries()].filter(([index]) => [...presence.values()].some((answers) => answers[index]));

const totals = { absent: 0, reported: 0, present: 0, alarms: 0 };
const exceptions = new Map<string, number[]>();
const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-sweep-'));
try {
  writeUses();
  for (const floor of FLOORS) {
    const reported = await reportedUses(floor);
    for (const [position, [index, { feature }]] of judged.entries())
      count(feature.id, floor, presence.get(floor)?.[index] === true, reported.has(position));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

for (const [what, floors] of exceptions) console.log(`${what}: ${floors.join(' ')}`);
const { absent, reported, present, alarms } = totals;
console.log(
  `${judged.length} APIs on Chromium ${FLOORS.join(', ')}; ${uses.length - judged.length} more are on no page`,
);
console.log(`absent:  ${reported} of ${absent} reported (${((reported / absent) * 100).toFixed(2)}%)`);
console.log(`present: ${alarms} of ${present} reported (${((alarms / present) * 100).toFixed(2)}%)`);
process.exitCode = reported / absent >= LEAST_REPORTED && alarms / present <= MOST_FALSE ? 0 : 1;

function writeUses(): void {
  const lines = judged.map(([index, { code }]) => `export const use${index} = (...args) => { ${code}; };`);
  const files = Array.from({ length: Math.ceil(lines.length / USES_IN_A_FILE) }, (_, i) => `${i}.js`);
  for (const [i, file] of files.entries())
    writeFileSync(join(folder, file), lines.slice(i * USES_IN_A_FILE, (i + 1) * USES_IN_A_FILE).join('\n'));
  writeFileSync(join(folder, 'index.js'), files.map((file) => `export * from './${file}';`).join('\n'));
}

/** The positions in `judged` of the uses that have a finding. */
async function reportedUses(floor: number): Promise<Set<number>> {
  const manifest = { name: 'sweep', version: '1.0.0', type: 'module', browserslist: [`chrome ${floor}`] };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const { diagnostics, faults } = await check({ path: folder });
  if (faults.length > 0) throw new Error(faults[0]?.message);
  const found = diagnostics.filter(({ code, sdk }) => sdk === 'browsers' && code.startsWith('sdk_version_'));
  return new Set(found.map(({ file, line }) => parseInt(file) * USES_IN_A_FILE + line - 1));
}

function count(id: string, floor: number, isPresent: boolean, isReported: boolean): void {
  totals[isPresent ? 'present' : 'absent']++;
  if (isReported) totals[isPresent ? 'alarms' : 'reported']++;
  if (isPresent !== isReported) return;
  const what = `${isPresent ? 'false alarm' : 'missed'} ${id}`;
  exceptions.set(what, [...(exceptions.get(what) ?? []), floor]);
}
