import { printableLines } from '../../report/printable.ts';
import { runExpectationFiles } from '../../testing/run-files.ts';
import { Exit, type Given } from '../command.ts';
import { deferringSignals } from '../interrupts.ts';
import { print } from '../terminal.ts';

export async function run(given: Given): Promise<Exit> {
  const dryRun = given.has('dry-run');
  // A fixture is laid out in a temporary folder.
  const results = await deferringSignals((signal) =>
    runExpectationFiles({
      files: given.operands,
      update: given.has('update'),
      dryRun,
      signal,
      frontEnds: given.values('front-end'),
    }),
  );
  const lines = results.flatMap(({ file, passed, report, updated }) => [
    ...(passed ? [] : [report, '']),
    ...(updated ? [`${dryRun ? 'Would update' : 'Updated'} ${file}`] : []),
  ]);
  const failed = results.filter(({ passed }) => !passed).length;
  print(printableLines([...lines, `${results.length - failed} passed, ${failed} failed\n`].join('\n')));
  return failed > 0 ? Exit.failed : Exit.passed;
}
