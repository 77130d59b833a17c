import { defineRule, type PackageContext } from '../src/rule/index.ts';

type Key = (string | number)[];

/** What package.json says that an older release does not understand, and has no fallback for. */
export const manifestFields = defineRule({
  name: 'manifest-fields',
  sdk: 'node',
  package(context) {
    const { manifest } = context;
    if (!manifest) return;
    const { exports, main } = manifest.value;
    const need = (feature: string, key: Key, after?: string): void => needAt(context, feature, key, after);
    const subpaths =
      isMap(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? Object.entries(exports) : [];
    const root: [Key, unknown] =
      subpaths.length > 0 ? [['exports', '.'], (exports as Record<string, unknown>)['.']] : [['exports'], exports];

    // A release that does not know `exports` loads `main` or index.js.
    if (root[1] && main === undefined && !context.ships('index.js')) need('manifest.exports', ['exports']);
    if (isMap(root[1]) && !('default' in root[1]) && main === undefined)
      need('manifest.conditionalExports', root[0], 'manifest.exports');
    if (isMap(root[1]) && Object.keys(root[1]).every((key) => key === 'module-sync' || key === 'types')) {
      need('manifest.moduleSync', [...root[0], 'module-sync'], 'manifest.exports');
    }
    for (const [subpath, target] of subpaths) {
      if (!subpath.includes('*') || target === null) continue;
      // `"./lib/"` beside `"./lib/*"` is the fallback for releases with no patterns.
      const hasFallback = subpaths.some(([other]) => other.endsWith('/') && subpath.startsWith(other));
      const feature = subpath.endsWith('*') ? 'manifest.exportsPatterns' : 'manifest.exportsPatternTrailers';
      if (!hasFallback) need(feature, ['exports', subpath], 'manifest.exports');
    }
  },
  file(context) {
    if (!isMap(context.manifest?.value.imports) || context.file.build?.compiler === 'other') return;
    // The field does no harm until the code uses it.
    for (const { specifier, node, literal, how } of context.file.imports) {
      if (!specifier.startsWith('#')) continue;
      const fails = how === 'static' ? 'load' : how === 'dynamic' ? 'reject' : 'throw';
      context.need({ feature: 'manifest.imports', at: literal, site: node, fails, name: 'manifestTooNew' });
    }
  },
});

/** `after`: it matters only on the releases that have this other feature. */
function needAt(context: PackageContext, id: string, key: Key, after?: string): void {
  const { manifest } = context;
  const span = manifest?.spanOf(key, 'key');
  const feature = context.feature(id);
  if (!manifest || !span || !feature) return;
  const lacking = (context.feature(after ?? '')?.available ?? context.promised).minus(feature.available);
  context.need({ feature, at: { ...span, file: manifest.path }, lacking, name: 'manifestTooNew' });
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
