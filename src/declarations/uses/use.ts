import type { Feature } from '../../sdk/changelog.ts';
import type { Span } from '../../text/lines.ts';

/** A place in the typings that only some releases of TypeScript accept. */
export interface Use {
  feature: Feature;
  span: Span;
  /** What messages call it, if the feature has no title of its own. */
  title?: string;
  /** The type or value that it is a part of. Where that is missing, only that is reported. */
  owner?: Feature;
  /** The name under which the typings could declare it themselves. See `globalsDeclaredIn`. */
  global?: string;
}
