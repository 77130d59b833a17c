import { check } from '../../session/result-cache.ts';
import { printable, printableJson } from '../../report/printable.ts';
import { renderVerification } from '../../report/verification.ts';
import { InputError } from '../../text/input-error.ts';
import { normalizePath } from '../../text/paths.ts';
import { verify } from '../../verify/index.ts';
import { isTarball, presentationFor, printFaults, runCheck } from '../checking.ts';
import { Exit, type Given } from '../command.ts';
import { deferringSignals } from '../interrupts.ts';
import { progressLine } from '../progress.ts';
import { sdkRanges } from '../sdk-flag.ts';
import { print } from '../terminal.ts';

const EXITS = { passed: Exit.passed, failed: Exit.failed, incomplete: Exit.unchecked };
const LONGEST_SECONDS = 86_400;

export async function run(given: Given): Promise<Exit> {
  const path = given.operands[0] ?? '.';
  const keep = given.value('keep');
  const options = {
    tarball: isTarball(path) ? normalizePath(path) : undefined,
    releases: given.values('node').flatMap((value) => value.split(',')),
    command: given.rest,
    extras: given.values('with'),
    skip: given.values('skip'),
    allEntries: given.has('all-entries'),
    seconds: secondsIn(given.value('timeout')),
    keep: keep && normalizePath(keep),
  };
  const result = await runCheck({ check }, given, { path, sdk: sdkRanges(given) });

  const line = progressLine();
  const progress = (text: string, isDownload?: boolean): void => {
    if (isDownload && !process.stderr.isTTY) process.stderr.write(`${printable(text)}\n`);
    else line.show(text);
  };
  const verification = await deferringSignals((signal) =>
    verify(result, { ...options, signal, progress }).finally(line.clear),
  );
  const presentation = presentationFor(given, path, result);
  if (given.value('format') === 'json') print(printableJson({ version: 1, ...verification }));
  else print(renderVerification(verification, presentation));
  printFaults({ ...result, faults: verification.faults }, presentation.folder);
  return EXITS[verification.status];
}

function secondsIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const seconds = Number(text);
  if (seconds > 0 && seconds <= LONGEST_SECONDS) return seconds;
  throw new InputError({ message: `--timeout takes a number of seconds up to ${LONGEST_SECONDS}, not "${text}".` });
}
