import { ReleaseSet } from '../../versions/index.ts';
import { only, type Atom, type Constant, type Value } from './value.ts';

/** The releases on which a test may come out each way. */
export interface Truth {
  yes: ReleaseSet;
  no: ReleaseSet;
}

/** `present` is the test that `??` and `?.` make, and `defined` that of a default value. */
export type Test = 'truthy' | 'present' | 'defined';

const YES: Truth = { yes: ReleaseSet.all, no: ReleaseSet.none };
const NO: Truth = { yes: ReleaseSet.none, no: ReleaseSet.all };
const OPEN: Truth = { yes: ReleaseSet.all, no: ReleaseSet.all };

export function truthOf(value: Value, test: Test = 'truthy'): Truth {
  let yes = ReleaseSet.none;
  let no = ReleaseSet.none;
  for (const { when, atom } of value) {
    const truth = truthOfAtom(atom, test);
    yes = yes.union(when.intersect(truth.yes));
    no = no.union(when.intersect(truth.no));
  }
  return { yes, no };
}

/** What is left of a value once a test of it has come out one way. */
export function narrowed(value: Value, test: Test, outcome: keyof Truth): Value {
  return value.flatMap(({ when, atom }) => {
    const truth = truthOfAtom(atom, test);
    const releases = when.intersect(truth[outcome]);
    if (truth !== OPEN || test !== 'truthy' || atom.kind === 'thrown') return only(atom, releases);
    if (outcome === 'no') return only({ kind: 'unknown', truthy: false }, releases);
    return only(atom.kind === 'unknown' ? { kind: 'unknown', truthy: true } : atom, releases);
  });
}

function truthOfAtom(atom: Atom, test: Test): Truth {
  switch (atom.kind) {
    case 'constant':
      return atom.soft ? OPEN : passes(atom.value, test) ? YES : NO;
    case 'varying': {
      let index = 0;
      const yes = ReleaseSet.where(atom.releases, () => passes(atom.values[index++], test));
      return { yes, no: yes.complement() };
    }
    case 'missing':
      return NO;
    case 'unknown':
      return atom.truthy ? YES : atom.truthy === false && test === 'truthy' ? NO : OPEN;
    case 'api': {
      const { available, data } = atom.feature;
      if (data.kind !== 'property') return YES;
      // Code tests a property that came with some release to learn whether it is there.
      const isNew = available !== ReleaseSet.all;
      return isNew &&
        (test !== 'truthy' || (data.type !== undefined && data.type !== 'Boolean' && data.type !== 'Number'))
        ? YES
        : OPEN;
    }
    case 'thrown':
    case 'foreign':
    case 'instance':
      return OPEN;
    default:
      return YES;
  }
}

function passes(value: Constant, test: Test): boolean {
  if (test === 'truthy') return Boolean(value);
  return value !== undefined && (test === 'defined' || value !== null);
}
