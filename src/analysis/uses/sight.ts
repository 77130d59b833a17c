import { instanceOwner, type Feature } from '../../changelog/changelog.ts';
import type { Analysis } from '../analysis.ts';
import { hashName } from '../syntax/node-table.ts';
import { cached } from '../syntax/tree.ts';
import { memberIndex } from '../values/member-index.ts';

/**
 * Tells whether untyped code could get at a feature at all: it must spell each name on some route to it. This spares
 * looking at every `.size` of a package that never mentions `URLSearchParams`.
 */
export const sightIn: (analysis: Analysis) => (feature: Feature) => boolean = cached((analysis: Analysis) => {
  const { sdk, code } = analysis;
  const { changelog } = sdk;
  const index = memberIndex(changelog);
  const verdicts = new Map<Feature, boolean>();
  const isSpelt = (name: string): boolean => name.startsWith('[') || code.nameHashes.has(hashName(name));
  const isRequested = (id: string): boolean =>
    isSpelt(`${sdk.prefix ?? '/'}${id}`) ||
    (isSpelt(id) && [...code.sources.values()].some(({ tree }) => tree.mayRequest(id)));

  const inSight = (feature: Feature | undefined): boolean => {
    if (!feature) return true;
    if (!verdicts.has(feature)) {
      verdicts.set(feature, false);
      verdicts.set(feature, hasOwnRoute(feature) || index.leadsTo(feature.id).some(inSight));
    }
    return verdicts.get(feature) as boolean;
  };
  const hasOwnRoute = (feature: Feature): boolean => {
    const { id, name, data } = feature;
    if (data.kind === 'module')
      return isRequested(id) || [...sdk.wrappers].some(([wrapper, of]) => of === id && isSpelt(wrapper));
    if (sdk.commonClasses.includes(id) || data.distinctive) return true;
    const owner = changelog.get(instanceOwner(feature) ?? id.slice(0, -name.length - 1));
    // A callback may be handed an instance of any class of a module.
    const isClass = data.kind === 'class' || data.kind === 'interface';
    if (isClass && owner && owner.id !== 'globalThis') return inSight(owner) || isSpelt(name);
    return isSpelt(name) && (id.startsWith('globalThis.') || inSight(owner));
  };
  return inSight;
});
