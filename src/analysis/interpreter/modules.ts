import type { Identifier, Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { globalValue } from '../values/api-values.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { exportsOf } from '../program/exports.ts';
import { isRequire, type Request } from '../program/imports.ts';
import { is, K, narrow } from '../syntax/kinds.ts';
import { argumentsOf, assignmentTo, calleeName, invocationTaking, keyOf, stringOf } from '../syntax/nodes.ts';
import { bindingOf, lookUp } from '../syntax/scope.ts';
import { treeOf, type Tree } from '../syntax/tree.ts';
import { evaluate, remembered } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { mapAtoms, merge, only, restrict, UNDEFINED, UNKNOWN, type Value } from '../values/value.ts';
import { bindingValue } from './variables.ts';

/** The feature that a prefixed specifier needs. */
export const PREFIX_FEATURES: Readonly<Record<Request['how'], string>> = {
  require: 'modules.requirePrefix',
  static: 'modules.importPrefix',
  dynamic: 'modules.importPrefix',
};

/** What asking for a module at `site` gives. */
export function loadedValue(interpreter: Interpreter, site: Node, specifier: string, how: Request['how']): Value {
  const { sdk, code } = interpreter;
  const builtin = moduleOf(sdk, sdk.wrappers.get(specifier) ?? specifier);
  if (builtin) {
    const { feature, prefixed } = builtin;
    const available = interpreter.available(feature);
    const prefix = prefixed ? sdk.changelog.get(PREFIX_FEATURES[how]) : undefined;
    // Where only the prefix fails the module is kept, as its members are a separate matter.
    return [
      ...only({ kind: 'api', feature }, available),
      ...only({ kind: 'thrown', cause: feature }, available.complement()),
      ...(prefix ? only({ kind: 'thrown', cause: prefix }, available.minus(interpreter.available(prefix))) : []),
    ];
  }
  const targets = code.layout.resolver.resolve(
    specifier,
    code.sourceOf(site).file.path,
    how === 'require' ? 'require' : 'import',
  );
  // An output and its source are one module. Where both are present, the output is used.
  const present = targets.filter(({ file }) => code.sources.has(file));
  const values = present.flatMap((target) => {
    const source = code.sources.get(target.file);
    return source && !source.file.build?.outputs.some((output) => present.some(({ file }) => file === output))
      ? [restrict(moduleExports(interpreter, source.tree.root), interpreter.releasesTaking(target))]
      : [];
  });
  if (values.length > 0)
    return values.length === 1 && targets[0]?.needs.length === 0 ? (values[0] as Value) : merge(...values);
  if (/^[.#/]/.test(specifier)) return UNKNOWN;
  return only({
    kind: 'foreign',
    path: specifier.startsWith(interpreter.runtime.prefix)
      ? specifier.slice(interpreter.runtime.prefix.length)
      : specifier,
  });
}

/** `module.exports` of a file or of a bundled module. */
export const moduleExports: (interpreter: Interpreter, unit: Node) => Value = memoized((interpreter, unit: Node) => {
  const frame = interpreter.root;
  const own = only({ kind: 'exports', node: unit });
  const assigned = is(unit, K.SourceFile) ? exportsOf(treeOf(unit)).named.get('=') : undefined;
  const value = assigned
    ? evaluate(frame, assigned)
    : frame.interpreter.definedValue(frame, { kind: 'module', node: unit }, 'exports');
  return value
    ? mapAtoms(value, (atom) => (atom.kind === 'constant' && atom.value === undefined ? own : only(atom)))
    : own;
}, UNKNOWN);

/** The variables that CommonJS gives each file. */
export function commonJsValue(frame: Frame, identifier: Identifier): Value | undefined {
  const { text } = identifier;
  if (isRequire(identifier)) return only({ kind: 'loader' });
  if (text !== 'module' && text !== 'exports') return undefined;
  const { tree, format } = frame.interpreter.code.sourceOf(identifier);
  if (format === 'module') return UNKNOWN;
  if (text === 'module') return only({ kind: 'module', node: tree.root });
  return rebindsExports(tree)
    ? moduleExports(frame.interpreter, tree.root)
    : only({ kind: 'exports', node: tree.root });
}

const rebindsExports = cached((tree: Tree): boolean =>
  tree
    .named('exports', { where: 'written' })
    .some((name) => is(name, K.Identifier) && assignmentTo(name) && !bindingOf(name)),
);

/** The value that an import, or an export from another module, brings in. */
export function importedValue(frame: Frame, element: Node): Value {
  const { interpreter } = frame;
  const node = narrow(element);
  const isLinked = interpreter.code.sourceOf(node).format === 'module';
  let declaration: Node = node;
  while (declaration.parent.kind !== K.SourceFile && declaration.parent.kind !== K.ModuleBlock)
    declaration = declaration.parent;
  const { moduleSpecifier, moduleReference } = declaration as { moduleSpecifier?: Node; moduleReference?: Node };
  const specifier = stringOf(
    is(moduleReference, K.ExternalModuleReference) ? moduleReference.expression : moduleSpecifier,
  );
  if (specifier === undefined) return UNKNOWN;

  const loaded = loadedValue(interpreter, node, specifier, isLinked && !moduleReference ? 'static' : 'require');
  if (node.kind === K.ImportClause) {
    // The default import of a CommonJS file is its `module.exports`, unless a compiler put a `default` there.
    return mapAtoms(loaded, (atom) =>
      atom.kind === 'exports' ? frame.interpreter.memberValue(frame, only(atom), 'default') : only(atom),
    );
  }
  if (node.kind !== K.ImportSpecifier && node.kind !== K.ExportSpecifier) return loaded;
  const value = frame.interpreter.memberValue(frame, loaded, keyOf(node.propertyName ?? node.name) ?? '');
  // A name that is not there fails the link, and nothing is left to use it.
  const isFatal = (atom: Value[number]['atom']): boolean =>
    isLinked && atom.kind === 'missing' && loaded.some((each) => each.atom === atom.via);
  return mapAtoms(value, (atom) =>
    only(atom.kind === 'missing' && isFatal(atom) ? { kind: 'thrown', cause: atom.feature } : atom),
  );
}

/** What a file exports under a name with `export`. */
export function exportedValue(frame: Frame, unit: Node, name: string): Value | undefined {
  const exported = is(unit, K.SourceFile) ? exportsOf(treeOf(unit)).named.get(name) : undefined;
  if (!exported) return undefined;
  const isForwarded =
    exported.kind === K.NamespaceExport ||
    (is(exported, K.ExportSpecifier) && (exported.parent.parent as { moduleSpecifier?: Node }).moduleSpecifier);
  if (isForwarded) return remembered(frame, exported, () => importedValue(frame, exported));
  const local = is(exported, K.ExportSpecifier) ? (exported.propertyName ?? exported.name) : exported;
  if (!is(local, K.Identifier)) return evaluate(frame, exported);
  const binding = lookUp(local.text, unit.forEachChild((first) => first) as Node);
  if (!binding) return local.text === 'undefined' ? UNDEFINED : globalValue(frame.interpreter, local.text);
  return remembered(frame, local, () => bindingValue(frame, binding));
}

/** What a file passes on wholesale from another, with `export *` or a compiler's helper for it. */
export function reExportedValue(frame: Frame, unit: Node, name: string): Value | undefined {
  if (!is(unit, K.SourceFile) || name === 'default') return undefined;
  return starLookUp(frame.interpreter, unit)(name);
}

const starLookUp = memoized((interpreter, unit: Node) => {
  const { code } = interpreter;
  const stars = code.loadsBy(code.sourceOf(unit)).filter(({ site, specifier }) => specifier && isReExport(site));
  const results = new Map<string, Value | undefined>();
  return (name: string): Value | undefined => {
    if (results.has(name)) return results.get(name);
    results.set(name, undefined);
    for (const { site, specifier, how } of stars) {
      const loaded = loadedValue(interpreter, site, specifier as string, how as Request['how']);
      const value = interpreter.budget.uncharged(() =>
        interpreter.budget.step(() => interpreter.memberValue(interpreter.root, loaded, name), UNKNOWN),
      );
      if (value.every(({ atom }) => atom.kind === 'unknown' || atom.kind === 'foreign' || atom.kind === 'thrown'))
        continue;
      results.set(name, value);
      break;
    }
    return results.get(name);
  };
});

export function isReExport(site: Node): boolean {
  if (is(site, K.ExportDeclaration)) return !site.exportClause;
  const call = invocationTaking(site);
  if (!call) return false;
  const first = argumentsOf(call)[0];
  const name = calleeName(call) ?? '';
  return (
    /^_*(exportStar|reExport|export)$/.test(name) ||
    (name === 'assign' && is(first, K.Identifier) && first.text === 'exports')
  );
}
