import { browsersTarget } from '../browsers/target.ts';
import type { Target } from '../target.ts';

/** What a bundler loads in place of the files for Node.js. It has no promise of its own, but peers hold for it too. */
export const bundlerTarget: Target = { ...browsersTarget, name: 'bundler', takesEveryMain: true };

/** Whether a manifest sends bundlers somewhere else than Node.js, by a field or by a condition. */
export function hasBundlerEntry({ browser, module, exports, imports }: Readonly<Record<string, unknown>>): boolean {
  return Boolean(browser ?? module) || /"(browser|module|node)":/.test(JSON.stringify([exports, imports]));
}
