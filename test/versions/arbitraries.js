import fc from 'fast-check';
import { makeVersion, ReleaseSet } from '../../dist/src/versions/index.js';

export const seeded = { seed: 1, numRuns: 500 };

// Small numbers, so that bounds often meet.
const parts = fc.tuple(fc.nat(6), fc.nat(3), fc.nat(2));

export const anyVersion = parts.map((version) => makeVersion(...version));

export const anySet = fc
  .array(fc.tuple(anyVersion, fc.option(anyVersion, { nil: Infinity })), { maxLength: 4 })
  .map((runs) => runs.reduce((set, run) => set.union(ReleaseSet.between(...run)), ReleaseSet.none));

const spelt = fc
  .tuple(parts, fc.constantFrom(1, 2, 3), fc.constantFrom('', '.x'))
  .map(([version, length, wildcard]) => version.slice(0, length).join('.') + (length < 3 ? wildcard : ''));
const comparator = (...operators) => fc.tuple(fc.constantFrom(...operators), spelt).map((term) => term.join(''));

const alternative = fc.oneof(
  comparator('', '^', '~', '>=', '>= ', '>=v', '>', '<', '<='),
  fc.tuple(comparator('>=', '>'), comparator('<', '<=')).map((bounds) => bounds.join(' ')),
  fc.tuple(spelt, spelt).map((bounds) => bounds.join(' - ')),
);

export const anyRange = fc.array(alternative, { minLength: 1, maxLength: 3 }).map((terms) => terms.join(' || '));
