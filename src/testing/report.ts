import { formatFault, type Fault } from '../text/input-error.ts';
import type { Actual, Mismatch } from './compare.ts';
import type { Expectation } from './fixture.ts';

/** Why a fixture fails: a line for each fault and mismatch, then the markers that would be right. */
export function describeFailure(
  file: string,
  faults: readonly Fault[],
  mismatches: readonly Mismatch[],
  excerpts: readonly string[],
): string {
  const problems = mismatches
    .map((mismatch) => {
      const { place, frontEnd, code } = mismatch.kind === 'missing' ? mismatch.expected : mismatch.actual;
      const message = `${mismatch.kind}: [${frontEnd}] ${code}${detailOf(mismatch)}`;
      return { file, line: place.line, column: 'column' in place ? place.column : undefined, message };
    })
    .sort((a, b) => a.line - b.line || (a.column ?? 0) - (b.column ?? 0));
  const summary = [...faults, ...problems].map(formatFault).join('\n');
  return [summary, ...(excerpts.length > 0 ? ['With the right markers:', ...excerpts] : [])].join('\n\n');
}

function detailOf({ kind, expected, actual }: Mismatch): string {
  switch (kind) {
    case 'missing':
      return '';
    case 'unexpected':
      return `: ${actual.message}`;
    case 'wrong place':
      return contrast(describePlace(expected), describePlace(actual));
    case 'wrong message':
      return contrast(expected.message ?? '', actual.message);
    case 'wrong context':
      return contrast(describeContexts(expected.contexts), describeContexts(actual.related));
  }
}

function contrast(expected: string, actual: string): string {
  return `\n  expected: ${expected}\n  reported: ${actual}`;
}

function describePlace({ place }: Pick<Expectation, 'place'>): string {
  return `line ${place.line}${'column' in place ? `, column ${place.column}, length ${place.length}` : ''}`;
}

function describeContexts(contexts: Expectation['contexts'] | Actual['related']): string {
  const described = contexts.map(
    (context) => describePlace(context) + (context.message ? ` (${context.message})` : ''),
  );
  return described.join('; ') || 'no related location in the fixture';
}
