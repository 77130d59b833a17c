import { defineRule, parseRange } from '../src/rule/index.ts';

/** npm warns of, and Yarn refuses, a dependency whose `engines` leave out the release that installs it. */
export const dependencyFloor = defineRule({
  name: 'dependency-floor',
  sdk: 'node',
  package(context) {
    const { manifest } = context;
    for (const { name, version = '?', engines, optional, chain } of context.dependencies()) {
      const supported = engines[context.sdk.name];
      const available = supported === undefined ? undefined : parseRange(supported, { loose: true });
      const span = manifest?.spanOf(['dependencies', chain[0] ?? name], 'key');
      // An optional dependency that does not fit is skipped.
      if (!manifest || !span || !available || optional) continue;
      context.need({
        feature: { id: name, available },
        at: { ...span, file: manifest.path },
        name: 'dependencyFloor',
        parameters: { dependency: name, version, supported, chain: chain.slice(0, -1).join(' > ') || undefined },
      });
    }
  },
});
