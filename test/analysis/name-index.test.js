import test from 'ava';
import fc from 'fast-check';
import { NameIndex } from '../../dist/src/analysis/program/name-index.js';

const tree = fc
  .uniqueArray(fc.nat(8))
  .map((hashes) => ({ nameHashes: () => hashes, hasHash: (hash) => hashes.includes(hash) }));

test('after any edits, the index lists the files that have each name, in order', (t) => {
  const edits = fc.array(fc.tuple(fc.nat(21), tree), { maxLength: 8 });
  fc.assert(
    fc.property(fc.array(tree, { minLength: 20, maxLength: 20 }), edits, (first, changes) => {
      const index = new NameIndex();
      let trees = first;
      for (const [place, changed] of changes) {
        trees = trees.toSpliced(place, 1, changed);
        for (let hash = 0; hash <= 8; hash++)
          t.deepEqual(
            index.placesOf(hash, trees),
            [...trees.keys()].filter((each) => trees[each].hasHash(hash)),
          );
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
