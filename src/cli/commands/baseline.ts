import { statSync } from 'node:fs';
import type { CheckResult } from '../../check/result.ts';
import { applyBaseline, baselineOf, readBaseline } from '../../fix/baseline.ts';
import { writeFiles } from '../../fix/saved-file.ts';
import type { Report } from '../../report/report.ts';
import { InputError } from '../../text/input-error.ts';
import { isTarball } from '../checking.ts';
import { deferringSignals } from '../interrupts.ts';
import { printError } from '../terminal.ts';

/** `--baseline FILE`, and with `update` also `--update-baseline`. */
export async function checkAgainstBaseline(
  file: string,
  update: boolean,
  path: string,
  checked: () => Promise<CheckResult>,
): Promise<Omit<Report, 'strict'>> {
  const oneFile = !isTarball(path) && statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  if (update && oneFile) {
    throw new InputError({ file: path, message: '--update-baseline would forget the other files. Name the folder.' });
  }
  // Reading it even for an update keeps a slip such as `--baseline package.json` from destroying that file.
  const isNew = update && !statSync(file, { throwIfNoEntry: false })?.size;
  let baseline = isNew ? { version: 1 as const, findings: [] } : readBaseline(file);

  const whole = await checked();
  if (update && whole.faults.length > 0) printError('The baseline is unchanged, as not everything could be checked.');
  else if (update) {
    baseline = { ...baseline, ...baselineOf(whole) };
    const content = `${JSON.stringify(baseline, undefined, 2)}\n`;
    await deferringSignals(() => writeFiles([{ path: file, content }]));
  }
  const { result, known, gone } = applyBaseline(whole, baseline);
  return { result, baseline: { known, gone: oneFile ? 0 : gone } };
}
