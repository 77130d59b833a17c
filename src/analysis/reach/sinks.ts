import type { Node } from 'typescript/ast';
import type { ReleaseSet } from '../../versions/index.ts';

/** A place where a value stops being handed on. */
export interface Sink {
  /** The expression that holds it there. */
  node: Node;
  role: Role;
  /** The releases that the guards on the way let through. */
  when: ReleaseSet;
  /** How the value is got from `node`, when that only holds it: keys, and `()` for a call. */
  path: readonly string[];
}

export type Role =
  /** Called, constructed or extended. */
  | 'call'
  /** Only looked at: in a condition, a comparison or `typeof`. */
  | 'test'
  /** It is compared with something other than `undefined`. */
  | 'compare'
  /** A member of it is read. */
  | 'read'
  /** A member of it, or of its prototype, is written. */
  | 'write'
  | 'argument'
  /** It is the key of a property. */
  | 'key'
  /** It is turned into a string. */
  | 'text'
  /** It is put where it cannot be followed, or `export`ed from the package. */
  | 'store'
  | 'export'
  | 'other';

export const CALL = '()';
