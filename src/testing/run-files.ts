import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { writeFiles } from '../fix/saved-file.ts';
import { decodeText } from '../text/decode.ts';
import { formatFault, InputError } from '../text/input-error.ts';
import { relativePath, resolvePath } from '../text/paths.ts';
import { chooseFrontEnds, type FrontEndChoice } from './front-ends/choose-front-ends.ts';
import { findFiles } from './find-files.ts';
import type { FrontEnd } from './front-ends/front-end.ts';
import { runFixture } from './run-fixture.ts';

/** Runs expectation files. Throws an `InputError` when there are none, or when one cannot be read or written. */
export async function runExpectationFiles(options: RunOptions): Promise<FileResult[]> {
  const paths = await findFiles(options.files, resolve(options.cwd ?? '.'));
  const choice = chooseFrontEnds(options.frontEnds);
  try {
    const results: FileResult[] = [];
    for (const path of paths) {
      // A run may never wait for anything, and a signal needs a turn of the event loop.
      await setImmediate();
      options.signal?.throwIfAborted();
      results.push(await runFile(path, choice, options));
    }
    return results;
  } finally {
    choice.close();
  }
}

export interface RunOptions {
  /** Files, folders or globs. */
  files: readonly string[];
  cwd?: string;
  /** Rewrite the markers that are wrong. */
  update?: boolean;
  /** With `update`: say what would change, and write nothing. */
  dryRun?: boolean;
  /** Names or values. Default: `sdkcheck`, and `tsc` for a file that expects something of it. */
  frontEnds?: readonly (string | FrontEnd)[];
  /** Stops the run before its next file. */
  signal?: AbortSignal;
}

export interface FileResult {
  /** POSIX, relative to `cwd`. */
  file: string;
  /** Whether the file passes as it now is on disk. */
  passed: boolean;
  /** What was wrong, with the right markers. Empty when nothing was. */
  report: string;
  /** Its markers were rewritten, or would be but for `dryRun`. */
  updated: boolean;
}

async function runFile(path: string, choice: FrontEndChoice, options: RunOptions): Promise<FileResult> {
  const file = relativePath(resolvePath(options.cwd ?? '.'), path);
  const bytes = read(path, file);
  // UTF-8 keeps its byte-order mark, to be written back.
  const text = isUtf8(bytes) ? bytes.toString() : decodeText(bytes);
  const { passed, report, corrected } = await runFixture(text, {
    ...choice,
    name: file,
    directory: dirname(path),
  });
  if (!options.update || corrected === undefined) return { file, passed, report, updated: false };
  if (!isUtf8(bytes)) {
    const refusal = formatFault({ file, message: 'Not updated, as that would damage its text. Save it as UTF-8.' });
    return { file, passed, report: `${report}\n\n${refusal}`, updated: false };
  }
  if (!options.dryRun) writeFiles([{ path, content: corrected }]);
  return { file, passed: !options.dryRun, report, updated: true };
}

function read(path: string, file: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError({ file, message: `Cannot read this file (${(error as NodeJS.ErrnoException).code}).` });
  }
}
