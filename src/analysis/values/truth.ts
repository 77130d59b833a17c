import { ReleaseSet } from '../../versions/index.ts';
import { only, type Atom, type Constant, type Origin, type Value } from './value.ts';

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
    if (truth !== OPEN || test !== 'truthy') return only(atom, releases);
    if (outcome === 'no') return only({ kind: atom.kind === 'thrown' ? 'thrown' : 'unknown', truthy: false }, releases);
    return only({ ...atom, truthy: true }, releases);
  });
}

function truthOfAtom(atom: Atom, test: Test): Truth {
  if (atom.truthy) return YES;
  if (atom.truthy === false && test === 'truthy') return NO;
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

    case 'api':
      return isSurely(atom, test) ? YES : OPEN;
    case 'foreign':
      return atom.isObject ? YES : OPEN;
    case 'unknown':
    case 'thrown':
    case 'instance':
      return OPEN;
    default:
      return YES;
  }
}

function isSurely({ feature: { available, data }, via }: Origin, test: Test): boolean {
  if (data.kind !== 'property' || data.value === 'truthy') return true;
  const isGlobal = via === undefined && (data.alias ?? data.type) !== undefined;
  // Code tests a property that came with some release to learn whether it is there.
  if (!isGlobal && available === ReleaseSet.all) return false;
  return test !== 'truthy' || (data.type !== undefined && data.type !== 'Boolean' && data.type !== 'Number');
}

function passes(value: Constant, test: Test): boolean {
  if (test === 'truthy') return Boolean(value);
  return value !== undefined && (test === 'defined' || value !== null);
}
