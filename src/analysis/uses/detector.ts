// This folder finds the uses of an SDK's features, and says how each fails where the feature is missing.
// Whether that is worth reporting is for rules to decide.
import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { isUsed, requestAt } from '../program/imports.ts';
import type { Source } from '../program/source.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import { accessNamedBy, invocationTaking, stringOf, wrapped } from '../syntax/nodes.ts';
import { extractionKeyedBy, isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import type { Name, NameQuery } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { importedValue, loadedValue, PREFIX_FEATURES } from '../interpreter/modules.ts';
import { isOrigin, type Value } from '../values/value.ts';
import { extractedValue } from '../interpreter/variables.ts';
import { mayMention } from '../receivers/name-prefilter.ts';
import { candidatesIn, type Candidate } from './candidates.ts';
import { asyncIterations } from './iteration.ts';

/** A place that names a feature. */
export interface Use {
  feature: Feature;
  /** The identifier or the string that names it. */
  name: Node;
  /** The expression, the element of a pattern, or the specifier that has its value. For a `module`, what loads it. */
  node: Node;
  /** `import`: by name, in a declaration. `write`: it is assigned to, and not read. `iteration`: by `for await`. */
  form: 'module' | 'import' | 'global' | 'member' | 'write' | 'iteration';
  /** Only its name says that it is this feature. */
  probable: boolean;
  /** What it was reached through, nearest first. */
  containers: readonly Feature[];
}

/** The wanted features of a name, and the places where it can stand for one. */
interface Search {
  features: readonly Feature[];
  query: NameQuery;
}

/** Finds the uses of a set of features. Nothing but the names of those features is ever looked at. */
export function createDetector(
  interpreter: Interpreter,
  isWanted: (feature: Feature) => boolean,
  where?: NameQuery['where'],
): (source: Source) => Use[] {
  const { sdk, sketch } = interpreter;
  const verdicts = new Map<Feature, boolean>();
  const wants = (feature: Feature): boolean =>
    verdicts.get(feature) ?? (verdicts.set(feature, isWanted(feature)).get(feature) as boolean);
  const wantedAt = (frame: Frame, source: Source, name: Name): Use[] =>
    usesAt(frame, source, name).filter(({ feature }) => wants(feature));
  const prefix = Object.values(PREFIX_FEATURES).some((id) =>
    [sdk.changelog.get(id)].some((each) => each && wants(each)),
  )
    ? sdk.prefix
    : undefined;
  const searchFor = ({ text, features: all }: Candidate): Search | false => {
    const features = prefix && text.startsWith(prefix) ? all : all.filter(wants);
    if (features.length === 0) return false;
    // A variable can only be a use of the global of its name.
    const global = sdk.changelog.global(text);
    return { features, query: { where: where ?? (global && wants(global) ? undefined : 'keyed') } };
  };
  const searches = new Map<Candidate, Search | false>();
  return (source) => {
    const { tree } = source;
    const uses: Use[] = [];
    for (const candidate of candidatesIn(sketch, tree)) {
      let search = searches.get(candidate);
      if (search === undefined) searches.set(candidate, (search = searchFor(candidate)));
      if (!search) continue;
      const rows = tree.rowsNamed(candidate.text, search.query);
      if (rows.length === 0 || !search.features.some((feature) => mayMention(sketch, tree, feature))) continue;
      for (const row of rows) {
        const name = tree.table.node(row) as Name;
        if (wantedAt(sketch.root, source, name).length > 0) uses.push(...wantedAt(interpreter.root, source, name));
      }
    }
    for (const { node, feature } of where ? [] : asyncIterations(interpreter, source, wants))
      uses.push({ feature, name: node, node, form: 'iteration', probable: false, containers: [] });
    return uses.sort((a, b) => a.name.pos - b.name.pos);
  };
}

function usesAt(frame: Frame, source: Source, name: Name): Use[] {
  const { parent } = name;
  const access = accessNamedBy(name);
  if (access) {
    const form = isAssignmentTarget(access) ? 'write' : 'member';
    // `this.sourceCode = context.sourceCode` writes to the package's own object, whatever that comes to hold.
    if (form === 'write' && evaluate(frame, access.expression).every(({ atom }) => 'node' in atom)) return [];
    const keyed = wrapped(access).parent;
    const bySymbol = is(keyed, K.ElementAccessExpression) && keyed.expression !== wrapped(access);
    const own = usesIn(evaluate(frame, access), name.text, { name, node: access, form });
    if (!bySymbol || isAssignmentTarget(keyed)) return own;
    return [
      ...own,
      ...usesIn(evaluate(frame, keyed), `[Symbol.${name.text}]`, { name: access, node: keyed, form: 'member' }),
    ];
  }
  const extraction = extractionKeyedBy(name);
  if (extraction)
    return usesIn(extractedValue(frame, extraction), name.text, { name, node: extraction.node, form: 'member' });
  if (isReference(name)) {
    const feature = frame.interpreter.sdk.changelog.global(name.text);
    if (!feature || bindingOf(name)) return [];
    const form = isAssignmentTarget(name) === 'plain' ? 'write' : 'global';
    return [{ feature, name, node: name, form, probable: false, containers: [] }];
  }
  if (
    (is(parent, K.ImportSpecifier) || is(parent, K.ExportSpecifier)) &&
    (parent.propertyName ?? parent.name) === name
  ) {
    const isThere = is(parent, K.ImportSpecifier) ? isUsed(source, parent.name) : !parent.isTypeOnly;
    const declaration = is(parent, K.ImportSpecifier) ? parent.parent.parent.parent : parent.parent.parent;
    const specifier = (declaration as { moduleSpecifier?: Node }).moduleSpecifier;
    if (!isThere || !specifier || !requestAt(source, specifier)) return [];
    const form = moduleOf(frame.interpreter.sdk, stringOf(specifier) ?? '') ? 'import' : 'member';
    return usesIn(importedValue(frame, parent), name.text, { name, node: parent, form });
  }
  return stringOf(name) === undefined || isAccess(parent) ? [] : moduleUses(frame, source, name);
}

function usesIn(value: Value, key: string, place: Pick<Use, 'name' | 'node' | 'form'>): Use[] {
  const uses = new Map<Feature, Use>();
  for (const { atom } of value) {
    if (!isOrigin(atom) || (atom.kind !== 'api' && atom.kind !== 'missing') || atom.feature.name !== key) continue;
    const containers: Feature[] = [];
    // An instance may be older than the name of its class, and no finding about that name says anything of it.
    for (let { via } = atom; via; via = via.via) if (via.kind === 'api') containers.push(via.feature);
    const probable = (atom.probable ?? false) && (uses.get(atom.feature)?.probable ?? true);
    uses.set(atom.feature, { ...place, feature: atom.feature, probable, containers });
  }
  return [...uses.values()];
}

/** A module that is asked for by a declaration, by `require` or `import()`, or through a helper that passes it on. */
function moduleUses(frame: Frame, source: Source, name: Name): Use[] {
  const { interpreter } = frame;
  const builtin = moduleOf(interpreter.sdk, name.text);
  const request = builtin && requestAt(source, name);
  const call = builtin && !request ? invocationTaking(name) : undefined;
  const node = request?.site ?? call;
  if (!builtin || !node) return [];
  const value = request ? loadedValue(interpreter, node, name.text, request.how) : evaluate(frame, node);
  const isLoaded =
    request !== undefined || value.some(({ atom }) => isOrigin(atom) && atom.feature === builtin.feature);
  if (!isLoaded) return [];
  const prefixes = value.flatMap(({ atom }) =>
    atom.kind === 'thrown' && atom.cause?.data.kind === 'language' ? [atom.cause] : [],
  );
  return [builtin.feature, ...prefixes].map((feature) => {
    const containers = feature === builtin.feature ? [] : [builtin.feature];
    return { feature, name, node, form: 'module', probable: false, containers };
  });
}
