// Measures what the check of dependencies costs. Arguments: folders of installed packages, instead of the usual two.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createDisk, productionDependencies, readJsonFile } from '../../src/project/index.ts';
import { normalizePath } from '../../src/text/paths.ts';
import { repositoryPath } from '../node-data/repository.ts';
import { application, installed } from './inputs.ts';
import { median, usageOf, type Usage } from './measure.ts';

const RUNS = Number(process.env.RUNS ?? 3);
const given = process.argv.slice(2).map((folder) => normalizePath(folder));
const folders = given.length > 0 ? given : [await installed('eslint', '8.57.1'), application()];
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.versions.node}, load ${loadavg()[0]?.toFixed(1)}`,
);
console.log(`Median of ${RUNS} runs: CPU time, peak memory, and the time as a multiple of the first.\n`);
row('Input', 'Dependencies', 'Turned off', 'Empty cache', 'Full cache');
row('---', '---', '---', '---', '---');
const ratios: number[][] = [];
for (const directory of folders) {
  const runs: Usage[][] = [];
  for (let run = 0; run < RUNS; run++) runs.push(await inTurn(directory));
  const figures = [0, 1, 2].map((way) => ({
    seconds: median(runs.map((each) => each[way]?.cpuSeconds ?? NaN)),
    memory: median(runs.map((each) => each[way]?.memory ?? NaN)),
  }));
  const multiples = figures.map(({ seconds }) => seconds / (figures[0]?.seconds ?? NaN));
  ratios.push(multiples);
  const disk = createDisk();
  const count = productionDependencies(
    { directory, manifest: readJsonFile(`${directory}/package.json`, disk) },
    disk,
  ).length;
  const cells = figures.map(
    ({ seconds, memory }, way) =>
      `${seconds.toFixed(2)} s, ${memory.toFixed(0)} MiB${way > 0 ? `, ${multiples[way]?.toFixed(2)}×` : ''}`,
  );
  row(basename(directory), String(count), ...cells);
}
if (folders.length > 2)
  row('Median', '', '', ...[1, 2].map((way) => `${median(ratios.map((each) => each[way] ?? NaN)).toFixed(2)}×`));

/** Turned off, with an empty cache, and with the cache that this left. */
async function inTurn(cwd: string): Promise<Usage[]> {
  const cache = mkdtempSync(join(tmpdir(), 'sdkcheck-bench-'));
  const usages: Usage[] = [];
  try {
    for (const way of ['off', 'on', 'on']) {
      const args = [repositoryPath('dist/scripts/bench/check-once.js'), way];
      usages.push(await usageOf({ cwd, args, env: { SDKCHECK_CACHE: cache } }));
    }
    return usages;
  } finally {
    rmSync(cache, { recursive: true, force: true });
  }
}
