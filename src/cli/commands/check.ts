import { isAbsolute } from 'node:path';
import type { CheckResult } from '../../findings/result.ts';
import { tally, type Presentation, type Report } from '../../report/report.ts';
import { folderFrom, presentationFor, printFaults, runCheck } from '../checking.ts';
import { Exit, type Given } from '../command.ts';
import { sharesStdoutWithPacking } from '../init/hook-output.ts';
import { tunedCheck } from '../optimizer.ts';
import { reportBaseOf } from '../repository.ts';
import { sdkRanges } from '../sdk-flag.ts';
import { print, printError } from '../terminal.ts';

type Format = 'pretty' | 'json' | 'sarif' | 'github';

const FORMATS: Record<Format, () => Promise<{ render(report: Report, presentation: Presentation): string }>> = {
  pretty: () => import('../../report/formats/pretty.ts'),
  json: () => import('../../report/formats/json.ts'),
  sarif: () => import('../../report/formats/sarif.ts'),
  github: () => import('../../report/formats/github.ts'),
};

const EXITS = { passed: Exit.passed, failed: Exit.failed, incomplete: Exit.unchecked };

export async function run(given: Given): Promise<Exit> {
  const path = given.operands[0] ?? '.';
  const format = (given.value('format') ?? 'pretty') as Format;
  const { account, ...found } = await findings(given, path);
  const report = { ...found, strict: given.has('strict') };
  const presentation = presentationFor(given, path, report.result);
  const folder = format === 'pretty' ? presentation.folder : folderInRepository(path, report.result);
  const text = (await FORMATS[format]()).render(report, { ...presentation, folder });
  const isHook = (format === 'pretty' || format === 'github') && sharesStdoutWithPacking();
  const show = isHook ? (output: string): unknown => process.stderr.write(output) : print;
  if (account === undefined || format !== 'pretty') show(text);
  // In the order of events: a fix that was written came before this check, and one that was not came after.
  else show(((report.fix ?? report.rewrite)?.written ? [account, text] : [text, account]).join('\n'));
  if (account !== undefined && format !== 'pretty') process.stderr.write(account);
  if (format === 'github') {
    const { writeJobSummary } = await import('../../report/formats/job-summary.ts');
    const failure = writeJobSummary(report, { ...presentation, folder });
    if (failure) printError(failure);
  }
  printFaults(report.result, presentation.outside ?? presentation.folder);
  return EXITS[tally(report).status];
}

async function findings(given: Given, path: string): Promise<Omit<Report, 'strict'> & { account?: string }> {
  if (given.has('rewrite')) return (await import('./rewrite.ts')).checkAndRewrite(given, path);
  if (given.has('fix')) return (await import('./fix.ts')).checkAndFix(given, path);
  const checked = (): Promise<CheckResult> => runCheck({ check: tunedCheck }, given, { path, sdk: sdkRanges(given) });
  const file = given.value('baseline');
  if (file === undefined) return { result: await checked() };
  return (await import('./baseline.ts')).checkAgainstBaseline(file, given.has('update-baseline'), path, checked);
}

/** Annotations and code scanning want paths from the root of the repository. */
function folderInRepository(path: string, result: CheckResult): string {
  const folder = folderFrom(reportBaseOf(result.root), path, result);
  return /^\.\.(?:\/|$)/.test(folder) || isAbsolute(folder) ? '' : folder;
}
