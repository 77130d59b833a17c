import { parseVersion, type Version } from '../../versions/index.ts';
import changes from './engine-versions.json' with { type: 'json' };

/** The releases at which the V8 version or the ABI number changed. */
const CHANGES = changes.map(({ from, v8, modules }) => ({ from: parseVersion(from) ?? 0, v8: `${v8}.0.0`, modules }));

/** `process.versions.v8` and `process.versions.modules` of a release. */
export function engineOf(release: Version): { v8: string; modules: string } {
  return CHANGES.findLast(({ from }) => from <= release) ?? { v8: '0.0.0.0', modules: '0' };
}
