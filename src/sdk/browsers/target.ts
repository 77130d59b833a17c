import { nodeTarget } from '../node/target.ts';
import type { Target } from '../target.ts';

/** A page, by way of a bundler or a script tag. */
export const browsersTarget: Target = {
  name: 'browsers',
  conditions: new Set(['browser', 'module', 'production', 'default']),
  versionedConditions: new Map(),
  mainFields: ['browser', 'module', 'main'],
  runsScripts: false,
  checksUnreferencedFiles: false,
  isBundled: true,
  typings: { lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'], types: [] },
  runtime: {
    // Bundlers supply `global`, and the shims of `assert` and `util` behave as the originals do.
    ...nodeTarget.runtime,
    globalObjects: new Set(['globalThis', 'window', 'self', 'global']),
    failureCodes: [undefined],
  },
};
