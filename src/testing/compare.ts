import type { Expectation, Place } from './fixture.ts';

/** Pairs what one front end reported with what is expected of it, and says how the rest differ. */
export function compare(expectations: readonly Expectation[], actuals: readonly Actual[]): Mismatch[] {
  // The strictest go first, so that a loose one does not take the only diagnostic that a strict one accepts.
  const unmet = new Set(expectations.toSorted((a, b) => strictness(b) - strictness(a)));
  const unclaimed = new Set(actuals);
  const pair = (fits: (expected: Expectation, actual: Actual) => boolean): [Expectation, Actual][] =>
    [...unmet].flatMap((expected) => {
      const distance = ({ place }: Actual): number => Math.abs(place.line - expected.place.line);
      const [actual] = [...unclaimed]
        .filter((other) => fits(expected, other))
        .sort((a, b) => distance(a) - distance(b));
      if (!actual) return [];
      unmet.delete(expected);
      unclaimed.delete(actual);
      return [[expected, actual]];
    });

  for (const [expected] of pair((...both) =>
    [sameCode, samePlace, sameMessage, sameContexts].every((is) => is(...both)),
  )) {
    if (expected.code !== 'unspecified') continue;
    for (const actual of unclaimed) if (samePlace(expected, actual)) unclaimed.delete(actual);
  }
  const reworded = pair((...both) => sameCode(...both) && samePlace(...both));
  const moved = pair((expected, actual) => expected.code === actual.code);
  return [
    ...reworded.map(([expected, actual]): Mismatch => {
      return { kind: sameMessage(expected, actual) ? 'wrong context' : 'wrong message', expected, actual };
    }),
    ...moved.map(([expected, actual]): Mismatch => ({ kind: 'wrong place', expected, actual })),
    ...[...unmet].map((expected): Mismatch => ({ kind: 'missing', expected })),
    ...[...unclaimed].map((actual): Mismatch => ({ kind: 'unexpected', actual })),
  ];
}

/** A reported diagnostic, in the terms of the fixture. Its messages are on one line. */
export interface Actual {
  frontEnd: string;
  code: string;
  message: string;
  place: Place;
  /** Those inside the fixture. One that is `optional` need not be expected. */
  related: { place: Place; message: string; optional: boolean }[];
}

export type Mismatch =
  | { kind: 'missing'; expected: Expectation; actual?: undefined }
  | { kind: 'unexpected'; expected?: undefined; actual: Actual }
  | { kind: 'wrong place' | 'wrong message' | 'wrong context'; expected: Expectation; actual: Actual };

export function samePlace(expected: { place: Expectation['place'] }, { place }: { place: Place }): boolean {
  if (expected.place.line !== place.line) return false;
  return (
    !('column' in expected.place) || (expected.place.column === place.column && expected.place.length === place.length)
  );
}

function strictness({ code, place, message, contexts }: Expectation): number {
  return [code !== 'unspecified', 'column' in place, message !== undefined, contexts.length > 0].filter(Boolean).length;
}

function sameCode(expected: Expectation, actual: Actual): boolean {
  return expected.code === 'unspecified' || expected.code === actual.code;
}

function sameMessage(expected: { message?: string }, actual: { message: string }): boolean {
  return expected.message === undefined || expected.message === actual.message;
}

function sameContexts({ contexts }: Expectation, actual: Actual): boolean {
  if (contexts.length === 0) return true;
  const left = [...actual.related];
  for (const context of contexts) {
    const index = left.findIndex((related) => samePlace(context, related) && sameMessage(context, related));
    if (index < 0) return false;
    left.splice(index, 1);
  }
  return left.every(({ optional }) => optional);
}
