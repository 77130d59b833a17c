import { cached } from '../../collections/cached.ts';
import { groupBy } from '../../collections/multimap.ts';
import type { Sdk } from '../../sdk/sdk.ts';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { K } from '../syntax/kinds.ts';
import type { Tree } from '../syntax/tree.ts';
import { memberIndex } from '../../sdk/member-index.ts';

/**
 * A prefilter by name: code can only use a feature if it mentions each name on some API path to it. This spares
 * looking at every `.size` of a file that has nothing to do with `URLSearchParams`. A plain word needs the route in its own
 * file. For any other name, which is rare enough to look at, it may start in another.
 */
export function mayMention(interpreter: Interpreter, tree: Tree, feature: Feature): boolean {
  const { sketch, code, sdk } = interpreter;
  const isPlainWord = /^[a-z]{3,}$/.test(feature.name);
  // Types lead further than names do, so TypeScript is given one step more.
  if (code.sourceOf(tree.root).file.language.startsWith('ts'))
    return !isPlainWord || !sdk.classSigns || routeTest(sketch, undefined)(feature);
  return routeTest(sketch, undefined)(feature) && (!isPlainWord || routeTest(sketch, tree)(feature));
}

export function mayMentionClass(interpreter: Interpreter, tree: Tree, id: string): boolean {
  return routeTest(interpreter.sketch, tree)(interpreter.sdk.changelog.get(id));
}

/** Names of modules that far more often name something else. */
const AMBIGUOUS = /^(module|test|events|stream|url|domain|console|constants)$/;

const hasSign = cached((sign: RegExp) => cached(({ text }: Tree) => sign.test(text)));

const wrappersOf = cached(({ wrappers }: Sdk) => groupBy([...wrappers], ([, wrapped]) => wrapped));

const needsNoName = ({ data: { kind } }: Feature): boolean =>
  kind === 'module' || kind === 'class' || kind === 'interface';

/** What leads to a feature, less what no file of the package spells. */
const leadsIn = memoized(({ sdk, code }, { id }: Feature) =>
  memberIndex(sdk.changelog)
    .leadsTo(id)
    .filter((each) => needsNoName(each) || each.name.startsWith('[') || code.isNamed(each.name)),
);

/** For one file, or with none for the whole package. */
const routeTest: (interpreter: Interpreter, file: Tree | undefined) => (feature: Feature | undefined) => boolean =
  memoized((interpreter, file: Tree | undefined) => {
    const { sdk, code } = interpreter;
    const { changelog, classSigns } = sdk;
    const trees = file ? [file] : [...code.sources.values()].map(({ tree }) => tree);
    const verdicts = new Map<Feature, boolean>();
    const isSpelt = (name: string): boolean =>
      name.startsWith('[') || (file ? file.mentions(name) : code.isNamed(name));

    const isRouted = (feature: Feature | undefined): boolean => {
      if (!feature) return true;
      let verdict = verdicts.get(feature);
      if (verdict === undefined) {
        verdicts.set(feature, false);
        const sign = classSigns?.get(feature.id);
        verdict = sign
          ? trees.some((tree) => hasSign(sign)(tree))
          : hasOwnRoute(feature) ||
            leadsIn(interpreter, feature).some((each) => (needsNoName(each) || isSpelt(each.name)) && isRouted(each));
        verdicts.set(feature, verdict);
      }
      return verdict;
    };
    const hasOwnRoute = (feature: Feature): boolean => {
      const { id, name, data } = feature;
      if (data.kind === 'module') return isRequested(id);
      if (sdk.commonClasses.includes(id) || changelog.data.hands?.some(({ type }) => type === id)) return true;
      if (id.startsWith('import.meta.')) return trees.some((tree) => tree.hasKind(K.MetaProperty));
      const owner = changelog.get(instanceOwner(feature) ?? id.slice(0, -name.length - 1));
      if (owner && (data.kind === 'class' || data.kind === 'interface') && !id.startsWith('globalThis.')) {
        return isSpelt(name) || (!classSigns && isRouted(owner));
      }
      // The statics of a class are got at by its name, however common its instances are.
      const isStatic =
        owner?.data.kind === 'class' &&
        instanceOwner(feature) === undefined &&
        (sdk.commonClasses.includes(owner.id) || classSigns?.has(owner.id));
      if (isStatic && !isSpelt(owner.name)) return false;
      return isSpelt(name) && (data.distinctive !== undefined || id.startsWith('globalThis.') || isRouted(owner));
    };
    const isRequested = (id: string): boolean => {
      if (
        isSpelt(`${sdk.prefix ?? '/'}${id}`) ||
        wrappersOf(sdk)
          .get(id)
          ?.some(([wrapper]) => isSpelt(wrapper))
      )
        return true;
      if (!file) return isSpelt(id) && trees.some((tree) => tree.mayRequest(id));
      // A module that another file hands over usually keeps its name.
      return (
        file.mayRequest(id) ||
        (((isSpelt(id) && !AMBIGUOUS.test(id)) || !classSigns) && routeTest(interpreter, undefined)(changelog.get(id)))
      );
    };
    return isRouted;
  });
