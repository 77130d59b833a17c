import type { Node } from 'typescript/ast';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { isUsed } from '../../analysis/program/imports.ts';
import type { Source } from '../../analysis/program/source.ts';
import { is, K, type Invocation } from '../../analysis/syntax/kinds.ts';
import { calleeOf, stringOf } from '../../analysis/syntax/nodes.ts';
import { bindingOf } from '../../analysis/syntax/scope.ts';
import { matchArguments } from '../../analysis/uses/arguments.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import { cached } from '../../collections/cached.ts';
import type { Feature } from '../../sdk/changelog.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import type { TypedUse } from './typed-use.ts';

/** A default export goes by whatever name the importer gives it, so no search for a feature's name finds it. */
export function defaultExportUses(interpreter: Interpreter, source: Source): TypedUse[] {
  return [...importsOf(interpreter, source), ...argumentsOf(interpreter, source)];
}

function importsOf({ sdk }: Interpreter, source: Source): TypedUse[] {
  return source.tree.ofKind(K.ImportDeclaration).flatMap((site): TypedUse[] => {
    const { name, phaseModifier } = site.importClause ?? {};
    const module = moduleOf(sdk, stringOf(site.moduleSpecifier) ?? '')?.feature;
    const feature = module && sdk.changelog.get(`${module.id}.default`);
    // Typings switch between `export =` and `export default` while the code stays as it is.
    if (!name || !feature || feature.data.evidence?.includes('typings') || feature.data.kind === 'interface') return [];
    if (phaseModifier === K.TypeKeyword || !isUsed(source, name)) return [];
    return [{ feature, form: 'imported', at: name, site, lacking: module.available.minus(feature.available) }];
  });
}

function argumentsOf(interpreter: Interpreter, source: Source): TypedUse[] {
  const taken = takenByModules(interpreter);
  if (taken.size === 0) return [];
  return aliasedCalls(interpreter, source).flatMap(({ call, callee }) =>
    (taken.get(callee) ?? []).flatMap((feature) =>
      (feature.data.when ? matchArguments(interpreter, call, feature.data.when) : []).map(({ at, when }): TypedUse => {
        const lacking = when.intersect(callee.available).minus(feature.available);
        return { feature, form: feature.data.kind === 'parameter' ? 'called' : 'supplied', at, site: call, lacking };
      }),
    ),
  );
}

/** The lacking parameters and options of each module that can be called. */
const takenByModules = cached((interpreter: Interpreter) => {
  const { changelog } = interpreter.sdk;
  const all = [...changelog.features()];
  const lacking = all.filter((each) => each.data.when && interpreter.isLacking(each));
  const taken = new Map<Feature, Feature[]>();
  for (const module of all.filter(({ data }) => data.kind === 'module')) {
    const ids = [module.id, `${module.id}.default`, changelog.canonical(module).id];
    const features = lacking.filter(({ data }) => data.when?.on.some((id) => ids.includes(id)));
    if (features.length > 0) taken.set(module, features);
  }
  return taken;
});

/** The calls of variables and imports that hold something of the SDK. */
export function aliasedCalls(interpreter: Interpreter, { tree }: Source): { call: Invocation; callee: Feature }[] {
  const frame = interpreter.root;
  return [...tree.ofKind(K.CallExpression), ...tree.ofKind(K.NewExpression)].flatMap((call) => {
    const callee = calleeOf(call);
    if (!isImported(callee)) return [];
    return evaluate(frame, callee).flatMap(({ atom }) => (atom.kind === 'api' ? [{ call, callee: atom.feature }] : []));
  });
}

function isImported(name: Node): boolean {
  const declaration = is(name, K.Identifier) ? bindingOf(name)?.declarations[0]?.parent : undefined;
  if (is(declaration, K.VariableDeclaration))
    return (
      is(declaration.initializer, K.CallExpression) && stringOf(declaration.initializer.arguments[0]) !== undefined
    );
  return (
    declaration !== undefined &&
    [K.ImportClause, K.ImportSpecifier, K.ImportEqualsDeclaration].includes(declaration.kind)
  );
}
