// The command line: arguments, commands, terminal output and exit status.
// Commands only connect the other folders, and hold no logic of a check.
import { formatFault, InputError, type Fault } from '../text/input-error.ts';
import { isInside, normalizePath, relativePath } from '../text/paths.ts';
import { parseCommandLine } from './arguments.ts';
import { Exit } from './command.ts';
import { ownVersion } from '../project/own-version.ts';
import { print, printError, toleratePipeClosing } from './terminal.ts';

/** Runs a command line, and gives the exit status. It never throws. */
export async function main(argv: readonly string[]): Promise<Exit> {
  toleratePipeClosing();
  // Node.js would exit with 1, which here means findings.
  process.on('uncaughtException', (error) => process.exit(fail(error)));
  try {
    const { command, given } = await parseCommandLine(argv);
    if (given.has('help')) print((await import('./help.ts')).helpFor(command));
    else if (given.has('version')) print(`${ownVersion()}\n`);
    else return await (await command.load()).run(given);
    return Exit.passed;
  } catch (error) {
    return fail(error);
  }
}

function fail(error: unknown): Exit {
  if (error instanceof InputError) printError(formatFault(fromHere(error.fault)));
  else if (error instanceof Error && process.env.SDKCHECK_DEBUG) printError(error.stack ?? error.message);
  else {
    const cause = (error instanceof Error ? error.message : String(error)).split('\n')[0];
    printError(`Unexpected failure: ${cause} (SDKCHECK_DEBUG=1 shows the stack)`);
  }
  return Exit.unchecked;
}

/** A file below the working directory is named as findings name it. */
function fromHere(fault: Fault): Fault {
  const here = normalizePath('.');
  return fault.file && isInside(here, fault.file) ? { ...fault, file: relativePath(here, fault.file) } : fault;
}
