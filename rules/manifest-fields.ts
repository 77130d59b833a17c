import { isObject } from '../src/project/json-file.ts';
import { defineRule, type Need, type PackageContext, type Span } from '../src/rule/index.ts';
import { FAILS } from './module-system.ts';

type Key = (string | number)[];

/** What package.json says that an older release does not understand, and has no fallback for. */
export const manifestFields = defineRule({
  name: 'manifest-fields',
  sdk: 'node',
  package(context) {
    const { manifest } = context;
    if (!manifest || !leadsToCode(manifest.value.exports, context)) return;
    const { exports, main } = manifest.value;
    const need = (feature: string, key: Key, after?: string): void => needAt(context, feature, key, after);
    const subpaths =
      isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? Object.entries(exports) : [];
    const root: [Key, unknown] =
      subpaths.length > 0 ? [['exports', '.'], (exports as Record<string, unknown>)['.']] : [['exports'], exports];

    // A release that does not know `exports` loads `main` or index.js.
    const isOnlyWayIn =
      root[1] ?? subpaths.every(([subpath, target]) => subpath !== target && !onlyOpensFiles(subpath, target));
    if (exports && isOnlyWayIn && main === undefined && !context.ships('index.js'))
      need('manifest.exports', ['exports']);
    if (isObject(root[1]) && !('default' in root[1]) && main === undefined)
      need('manifest.conditionalExports', root[0], 'manifest.exports');
    else if (isObject(root[1])) noteRefusedConditions(context, root[0], 'default' in root[1]);
    if (isObject(root[1]) && Object.keys(root[1]).every((key) => key === 'module-sync' || key === 'types')) {
      need('manifest.moduleSync', [...root[0], 'module-sync'], 'manifest.exports');
    }
    for (const [subpath, target] of subpaths) {
      if (!leadsToCode(target, context)) continue;
      // A pattern that covers the folder takes over on the releases that have dropped such mappings.
      if (
        subpath.endsWith('/') &&
        !subpaths.some(
          ([other, paths]) =>
            other.includes('*') && leadsToCode(paths, context) && subpath.startsWith(other.replace(/\*.*/, '')),
        )
      )
        needAt(context, 'manifest.folderMappings', ['exports', subpath], 'manifest.exports', 'apiRemoved');
      if (!subpath.includes('*')) continue;
      // `"./lib/"` beside `"./lib/*"` is the fallback for releases with no patterns.
      const hasFallback = subpaths.some(([other]) => other.endsWith('/') && subpath.startsWith(other));
      const feature = subpath.endsWith('*') ? 'manifest.exportsPatterns' : 'manifest.exportsPatternTrailers';
      if (!hasFallback && !(root[1] && onlyOpensFiles(subpath, target)))
        need(feature, ['exports', subpath], 'manifest.exports');
    }
  },
  file(context) {
    const { manifest, file } = context;
    if (
      !manifest ||
      !isObject(manifest.value.imports) ||
      !context.lacks('manifest.imports') ||
      file.build?.compiler === 'other'
    )
      return;
    const at = { ...(manifest.spanOf(['imports'], 'key') as Span), file: manifest.path };
    // The field does no harm until the code uses it.
    for (const { specifier, node, how } of file.imports) {
      if (specifier.startsWith('#'))
        context.need({ feature: 'manifest.imports', at, site: node, fails: FAILS[how], name: 'manifestTooNew' });
    }
  },
});

/** Early releases of 13 read `exports`, so `main` does not save them. They learnt `default` along with ES modules. */
function noteRefusedConditions(context: PackageContext, key: Key, hasDefault: boolean): void {
  const feature = hasDefault ? 'modules.esm' : 'manifest.conditionalExports';
  // An ES module has an error for those releases already.
  if (hasDefault && context.manifest?.value.type === 'module') return;
  needAt(context, feature, key, 'manifest.exports', 'conditionsRefused');
}

/** Source maps, typings and style sheets are found by other tools than Node.js. */
function leadsToCode(target: unknown, context: PackageContext): boolean {
  if (typeof target !== 'string')
    return typeof target === 'object' && Object.values(target ?? {}).some((each) => leadsToCode(each, context));
  return /(?<!\.d)\.(?:[cm]?[jt]sx?|node)$/.test(target) || context.ships(target);
}

/** `"./lib/*": "./lib/*.js"` keeps deep imports working, and adds nothing to what the package offers. */
function onlyOpensFiles(subpath: string, target: unknown): boolean {
  if (typeof target !== 'string') return Object.values(target ?? {}).some((each) => onlyOpensFiles(subpath, each));
  return target.startsWith(subpath.replace(/\*.*/, '*'));
}

/** `after`: it matters only on the releases that have this other feature. */
function needAt(
  context: PackageContext,
  id: string,
  key: Key,
  after?: string,
  name: Need['name'] = 'manifestTooNew',
): void {
  const { manifest } = context;
  const feature = context.feature(id);
  if (!manifest || !feature) return;
  const lacking = (context.feature(after ?? '')?.available ?? context.promised).minus(feature.available);
  const span = lacking.overlaps(context.promised) ? manifest.spanOf(key, 'key') : undefined;
  if (span) context.need({ feature, at: { ...span, file: manifest.path }, lacking, name });
}
