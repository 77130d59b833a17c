import { semverNotation, type Notation } from '../versions/index.ts';
import { vscodeNotation } from '../versions/vscode-range.ts';
import { browsersNotation } from './browsers/notation.ts';

/** How the releases of an SDK are written. */
export function notationOf(sdk: string | undefined): Notation {
  if (sdk === 'vscode') return vscodeNotation;
  return sdk === 'browsers' ? browsersNotation : semverNotation;
}
