// Writes one use of every probed API, checks it at exact floors, and compares with what those releases really have.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundledChangelog, type Changelog } from '../../src/sdk/changelog.ts';
import { check } from '../../src/index.ts';
import { binaryFor } from '../node-data/binaries.ts';
import { UNOBSERVABLE } from '../node-data/corrections.ts';
import { SAMPLES_FILE, sweepUses, type SweepUse } from './uses.ts';

const FLOORS = '12.22.12 14.0.0 14.21.3 15.14.0 16.0.0 16.20.2 18.0.0 18.20.8 20.0.0 20.19.0 22.12.0 24.0.0'.split(' ');
const LEAST_REPORTED = 0.995;
const MOST_FALSE = 0.0005;

const uses = sweepUses(bundledChangelog('node') as Changelog);
const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-sweep-'));
const totals = { absent: 0, reported: 0, present: 0, alarms: 0, unjudged: 0, unset: 0 };
const exceptions = new Map<string, string[]>();
try {
  writeFileSync(join(folder, 'index.js'), uses.map(({ code }) => `exports.use = (...args) => { ${code} };`).join('\n'));
  for (const floor of FLOORS) {
    const reported = await reportedLines(floor);
    for (const [index, isPresent] of presence(floor).entries())
      count(uses[index] as SweepUse, floor, isPresent, reported.has(index + 1));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

for (const [what, floors] of exceptions) console.log(`${what}: ${floors.join(' ')}`);
const { absent, reported, present, alarms, unjudged, unset } = totals;
console.log(`${uses.length} APIs on ${FLOORS.length} releases`);
console.log(`absent:  ${reported} of ${absent} reported (${percent(reported / absent)})`);
console.log(`present: ${alarms} of ${present} reported (${percent(alarms / present)})`);
console.log(`not judged: ${unjudged - unset} with no instance to ask, ${unset} that only some runs set`);
process.exitCode = reported / absent >= LEAST_REPORTED && alarms / present <= MOST_FALSE ? 0 : 1;

async function reportedLines(floor: string): Promise<Set<number>> {
  const manifest = { name: 'sweep', version: '1.0.0', files: ['index.js'], engines: { node: floor } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const { diagnostics, faults } = await check({ path: folder });
  if (faults.length > 0) throw new Error(faults[0]?.message);
  return new Set(diagnostics.filter(({ code }) => code.startsWith('sdk_version_')).map(({ line }) => line));
}

/** Asks the release itself. `null`: it has no instance to ask. */
function presence(floor: string): (boolean | null)[] {
  const tests = uses.map(({ owner, key, isCalled }) => {
    const holder = 'sample' in owner ? `samples[${JSON.stringify(owner.sample)}]` : owner.expression;
    const test =
      key === undefined ? `(${holder}, true)` : `has(${holder}, ${key}, ${isCalled && !('sample' in owner)})`;
    return `() => ${'sample' in owner ? `${holder} ? ${test} : null` : test}`;
  });
  const [script, output] = [join(folder, 'presence.js'), join(folder, 'presence.json')];
  writeFileSync(
    script,
    `const samples = {};
     // A name may be left with nothing behind it, and every class inherits a bind that is not its static method.
     const isHollow = (holder, key) =>
       holder[key] === undefined || holder[key] === Function.prototype.bind;
     const has = (holder, key, isCalled) =>
       key !== undefined && key in holder && !(isCalled && answer(() => isHollow(holder, key)));
     const answer = (test) => { try { return test(); } catch (error) { return false; } };
     require(${JSON.stringify(SAMPLES_FILE)})((id, instance) => { samples[id] = instance; }, () => {
       require('fs').writeFileSync(${JSON.stringify(output)}, JSON.stringify([${tests.join(',\n')}].map(answer)));
       process.exit(0);
     });`,
  );
  execFileSync(binaryFor(floor), [script], { stdio: 'ignore' });
  return JSON.parse(readFileSync(output, 'utf8')) as (boolean | null)[];
}

function count({ id }: SweepUse, floor: string, answer: boolean | null, isReported: boolean): void {
  // That `cluster.worker` is missing outside a worker says nothing about the release.
  const isPresent = answer === false && UNOBSERVABLE.has(id) ? null : answer;
  if (isPresent !== answer) totals.unset++;
  totals[isPresent === null ? 'unjudged' : isPresent ? 'present' : 'absent']++;
  if (isPresent !== null && isReported) totals[isPresent ? 'alarms' : 'reported']++;
  if (isPresent !== isReported) return;
  const what = `${isPresent ? 'false alarm' : 'missed'} ${id}`;
  exceptions.set(what, [...(exceptions.get(what) ?? []), floor]);
}

function percent(ratio: number): string {
  return `${(ratio * 100).toFixed(2)}%`;
}
