import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import type { ReleaseSet } from '../../versions/index.ts';

/** A use that following a name back to its module does not find. */
export interface TypedUse {
  feature: Feature | { id: string; title: string; available: ReleaseSet };
  /**
   * `supplied`: the code gives the SDK a key, a prop or a method, which an older release never asks for. `called`: it
   * relies on an overload or a parameter. `imported`: it links to a default export.
   */
  form: 'supplied' | 'called' | 'imported';
  at: Node;
  /** The code that relies on it. */
  site: Node;
  /** The releases that lack it, though they have what it belongs to. */
  lacking: ReleaseSet;
}
