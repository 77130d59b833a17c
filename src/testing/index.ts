// `sdkcheck/testing`. Each function rejects with an `AssertionError`, which every test runner reports as a failure.
import { AssertionError } from 'node:assert';
import { formatFault } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';
import { chooseFrontEnds } from './front-ends/choose-front-ends.ts';
import { frontEndOf, type Finding } from './front-ends/front-end.ts';
import { runFixture } from './run-fixture.ts';
import { callerOf, siteOf, type SiteOptions } from './snippet-location.ts';

/** Checks `code` as a file beside the calling test, and asserts that it gives exactly these diagnostics, in any order. */
export async function assertDiagnostics(
  code: string,
  expected: readonly ExpectedDiagnostic[],
  options: SnippetOptions = {},
): Promise<void> {
  await assertSpans(code, expected, options, callerOf(assertDiagnostics));
}

/** Checks `code` as a file beside the calling test, and asserts that it gives no diagnostic of any severity. */
export async function assertNoDiagnostics(code: string, options: SnippetOptions = {}): Promise<void> {
  await assertSpans(code, [], options, callerOf(assertNoDiagnostics));
}

/** Runs `text` as an expectation file beside the calling test: its markers say what is expected. */
export async function assertSnippet(text: string, options: SnippetOptions = {}): Promise<void> {
  const compiled = options.frontEnds?.includes('tsc') ?? /\/\/\s*(?:\[tsc\b|expect-error:.*\bTS\d)/.test(text);
  const { directory, name } = siteOf(options, callerOf(assertSnippet), compiled);
  const choice = chooseFrontEnds(options.frontEnds);
  try {
    const { passed, report } = await runFixture(text, { ...options, ...choice, name, directory });
    if (!passed) throw new AssertionError({ message: report });
  } finally {
    choice.close();
  }
}

export interface ExpectedDiagnostic {
  /** A code of sdkcheck or of a custom rule, or the compiler's, such as `TS2322`. */
  code: string;
  /** In UTF-16 code units from the start of the snippet, as `indexOf` gives it. */
  offset: number;
  length: number;
  /** Compared exactly, when given. */
  message?: string;
}

export interface SnippetOptions extends SiteOptions {
  /** More files that exist only in memory, by path relative to the snippet. */
  files?: Readonly<Record<string, string>>;
  /** Ranges that replace those of the package: `{ node: '>=14' }`. */
  sdk?: Readonly<Record<string, string>>;
  /** Default: `sdkcheck`, and `tsc` when something is expected of it. */
  frontEnds?: readonly ('sdkcheck' | 'tsc')[];
}

async function assertSpans(
  code: string,
  expected: readonly ExpectedDiagnostic[],
  options: SnippetOptions,
  caller: string | undefined,
): Promise<void> {
  const compiled = options.frontEnds?.includes('tsc') ?? expected.some((one) => frontEndOf(one.code) === 'tsc');
  const { directory, name } = siteOf(options, caller, compiled);
  const helpers = Object.entries(options.files ?? {}).filter(([path]) => path !== name);
  const project = { root: directory, files: new Map([[name, code], ...helpers]), inPlace: true, sdk: options.sdk };
  const { frontEnds, whenExpected, close } = chooseFrontEnds(options.frontEnds);
  const lines = new Lines(code);
  const problems: string[] = [];
  const actual: Required<ExpectedDiagnostic>[] = [];
  try {
    const runs = [];
    for (const frontEnd of [...frontEnds, ...(compiled ? whenExpected : [])]) runs.push(await frontEnd.run(project));
    const found = runs.flatMap((run) => run.diagnostics);
    actual.push(...found.map((finding) => spanOf(finding, lines)));
    // A syntax error that the compiler reports is compared like any other diagnostic.
    const compilerLines = found.filter((one) => frontEndOf(one.code) === 'tsc').map(({ line }) => line);
    const faults = runs.flatMap((run) => run.faults);
    for (const fault of faults.filter(({ file, line = 0 }) => file !== name || !compilerLines.includes(line))) {
      problems.push(`could not check: ${formatFault(fault)}`);
    }
  } finally {
    close();
  }
  problems.push(...differences(expected, actual, code));
  if (problems.length > 0) throw new AssertionError({ message: problems.join('\n') });
}

function spanOf(
  { code, message, line, column, endLine, endColumn }: Finding,
  lines: Lines,
): Required<ExpectedDiagnostic> {
  const offset = lines.offsetAt({ line, column });
  return { code, offset, length: lines.offsetAt({ line: endLine, column: endColumn }) - offset, message };
}

function differences(expected: readonly ExpectedDiagnostic[], actual: ExpectedDiagnostic[], text: string): string[] {
  const describe = ({ code, offset, length, message }: ExpectedDiagnostic): string => {
    const spanned = JSON.stringify(text.slice(offset, offset + length));
    return `{ code: '${code}', offset: ${offset}, length: ${length} } at ${spanned}${message ? `: ${message}` : ''}`;
  };
  const left = [...actual];
  // Those with a message go first, so that one without does not take their diagnostic.
  const strictFirst = expected.toSorted((a, b) => Number(a.message === undefined) - Number(b.message === undefined));
  const missing = strictFirst.filter(({ code, offset, length, message }) => {
    const index = left.findIndex(
      (one) =>
        one.code === code && one.offset === offset && one.length === length && (message ?? one.message) === one.message,
    );
    if (index >= 0) left.splice(index, 1);
    return index < 0;
  });
  return [...missing.map((one) => `missing: ${describe(one)}`), ...left.map((one) => `unexpected: ${describe(one)}`)];
}
