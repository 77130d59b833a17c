import { check } from '../../check/index.ts';
import { render } from '../../report/json.ts';
import { tally } from '../../report/report.ts';
import { sdkRanges } from '../arguments.ts';
import { folderFrom, printFaults, runCheck } from '../checking.ts';
import { Exit, type Given } from '../command.ts';
import { print } from '../terminal.ts';

const EXITS = { passed: Exit.passed, failed: Exit.failed, incomplete: Exit.unchecked };

export async function run(given: Given): Promise<Exit> {
  const path = given.operands[0] ?? '.';
  const result = await runCheck({ check }, { path, sdk: sdkRanges(given) });
  const report = { result, strict: given.has('strict') };
  print(render(report));
  printFaults(result, folderFrom(process.cwd(), path, result));
  return EXITS[tally(report).status];
}
