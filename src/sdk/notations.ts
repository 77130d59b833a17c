import { semverNotation, type Notation } from '../versions/index.ts';
import { browsersNotation } from './browsers/notation.ts';

/** How the releases of an SDK are written. */
export function notationOf(sdk: string | undefined): Notation {
  return sdk === 'browsers' ? browsersNotation : semverNotation;
}
