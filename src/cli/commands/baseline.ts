import { statSync } from 'node:fs';
import type { CheckResult } from '../../findings/result.ts';
import { applyBaseline, baselineOf, readBaseline } from '../../fix/baseline.ts';
import { writeFiles } from '../../fix/saved-file.ts';
import type { Report } from '../../report/report.ts';
import { InputError } from '../../text/input-error.ts';
import { normalizePath } from '../../text/paths.ts';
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
  // Reading it even for an update keeps a slip such as `--baseline package.json` from destroying that file.
  const isNew = update && !statSync(file, { throwIfNoEntry: false })?.size;
  let baseline = isNew ? { version: 1 as const, findings: [] } : readBaseline(file);

  const found = await checked();
  const partial = !isTarball(path) && ![found.root, `${found.root}/package.json`].includes(normalizePath(path));
  if (update && partial) {
    throw new InputError({ file: path, message: '--update-baseline would forget the other files. Name the package.' });
  }
  if (update && found.faults.length > 0) printError('The baseline is unchanged, as not everything could be checked.');
  else if (update) {
    baseline = { ...baseline, ...baselineOf(found) };
    const content = `${JSON.stringify(baseline, undefined, 2)}\n`;
    await deferringSignals(() => writeFiles([{ path: file, content }]));
  }
  const { result, known, gone } = applyBaseline(found, baseline);
  return { result, baseline: { known, gone: partial ? 0 : gone } };
}
