import { ReleaseSet } from '../../versions/index.ts';
import type { ReleaseFlag } from '../sdk.ts';
import { BROWSERS } from './bands.ts';

/**
 * A word in the name of a flag, the browsers where such a flag is surely true, and those where authors differ on it.
 * Edge is left out, as `isEdge` is as often about a graph.
 */
const FLAGS = [
  ['safari', 'safari', 'ios_saf'],
  ['ios|mobile_?safari', 'ios_saf', ''],
  ['firefox|gecko', 'firefox and_ff', ''],
  ['chrome|chromium|blink', 'chrome', 'edge and_chr android samsung opera op_mob ios_saf'],
  ['android', 'and_chr and_ff android samsung op_mob', ''],
  ['ie(11)?|msie', 'ie', ''],
] as const;

/** `isSafari`, `IS_IOS`, `browser.gecko` and the like, which code works out from the user agent. */
export const BROWSER_FLAGS: readonly ReleaseFlag[] = FLAGS.map(([word, surely, maybe]) => ({
  name: new RegExp(`(?:(?:^|\\.)_?is_?|(?:^|\\.)(?:browser|ua|useragent)\\.)(?:${word})$`, 'i'),
  mayBeTrue: bandsOf(`${surely} ${maybe}`),
  mayBeFalse: bandsOf(surely).complement(),
}));

function bandsOf(names: string): ReleaseSet {
  const listed = BROWSERS.filter(({ name }) => names.split(' ').includes(name));
  return listed.reduce((set, { band }) => set.union(band), ReleaseSet.none);
}
