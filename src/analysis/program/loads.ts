import { posix } from 'node:path';
import type { CallExpression, Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import type { GraphEdge } from '../../modules/graph.ts';
import type { CodeFile, Layout } from '../../modules/layout/model.ts';
import type { ResolvedFile } from '../../modules/resolver.ts';
import { is, isInvocation, K } from '../syntax/kinds.ts';
import { calleeName, invocationOf, invocationTaking, isBinary, stringOf, unwrap } from '../syntax/nodes.ts';
import { assignmentsOf, bindingOf } from '../syntax/scope.ts';
import { textOf, type Tree } from '../syntax/tree.ts';
import { isDynamicImport, isRequire, requestAt } from './imports.ts';
import type { Source } from './source.ts';

/** An edge of the module graph, with the code that makes it. */
export interface Load extends GraphEdge {
  from: Source;
  site: Node;
  specifier?: string;
  literal?: Node;
  /** The expression that has `specifier` as one of a few values. */
  choice?: Node;
}

/** Calls that take the path of a script to read or to copy it, not to run it. */
const READERS = /read|copy|stream|stat|exists|send|serve|write/i;

export function loadsIn(from: Source, layout: Layout): Load[] {
  return loadsUnder(layout)(from);
}

const loadsUnder = cached((layout: Layout) => cached((from: Source) => findLoads(from, layout)));

function findLoads(from: Source, layout: Layout): Load[] {
  const { tree, file } = from;
  const loads: Load[] = [];
  const { literals, computed } = requestsIn(tree);
  const chosen = new Set(computed.flatMap((site) => choicesOf(site.arguments[0] as Node, 0) ?? []));
  for (const literal of literals) {
    const specifier = stringOf(literal) as string;
    const request = requestAt(from, literal);
    if (request) {
      const targets = layout.resolver.resolve(specifier, file.path, request.how === 'require' ? 'require' : 'import');
      loads.push({ from, ...request, specifier, literal, targets });
    } else if (!chosen.has(specifier) && mayBeRun(literal)) {
      const targets = mentionedFiles(specifier, file, layout).filter(isForSdk).map(asTarget);
      if (targets.length > 0) loads.push({ from, site: literal, how: 'guessed', targets });
    }
  }
  for (const site of computed) {
    const choice = site.arguments[0] as Node;
    const how = isDynamicImport(site) ? 'dynamic' : 'require';
    const specifiers = choicesOf(choice, 0);
    for (const specifier of specifiers ?? []) {
      loads.push({
        from,
        site,
        how,
        specifier,
        choice,
        targets: layout.resolver.resolve(specifier, file.path, how === 'require' ? how : 'import'),
      });
    }
    if (specifiers) continue;
    const folder = computedFolder(site.arguments[0] as Node, posix.dirname(file.path));
    if (folder === undefined) continue;
    // An open file needs no guess to be checked, and a guess would only put a guard over it that may not be there.
    const inside = [...layout.files.values()].filter(({ path, role }) => role === 'private' && path.startsWith(folder));
    loads.push({ from, site, how: 'guessed', targets: inside.map(asTarget) });
  }
  return loads;
}

const requestsIn = cached((tree: Tree): { literals: Node[]; computed: CallExpression[] } => {
  const literals = new Set<Node>(tree.pathStrings());
  const computed: CallExpression[] = [];
  for (const { moduleSpecifier } of [...tree.ofKind(K.ImportDeclaration), ...tree.ofKind(K.ExportDeclaration)]) {
    if (stringOf(moduleSpecifier) !== undefined) literals.add(moduleSpecifier as Node);
  }
  for (const { expression } of tree.ofKind(K.ExternalModuleReference)) {
    if (stringOf(expression) !== undefined) literals.add(expression);
  }
  for (const callee of [...tree.named('require'), ...tree.named('__require'), ...tree.ofKind(K.ImportKeyword)]) {
    const call = invocationOf(callee);
    const argument = is(call, K.CallExpression) ? call.arguments[0] : undefined;
    if (!is(call, K.CallExpression) || !argument || !(isDynamicImport(call) || isRequire(callee))) continue;
    if (stringOf(argument) === undefined) computed.push(call);
    else literals.add(unwrap(argument));
  }
  return { literals: [...literals].sort((a, b) => a.pos - b.pos), computed };
});

function mayBeRun(literal: Node): boolean {
  let call = invocationTaking(literal);
  if (!call) return literal.parent.kind === K.VariableDeclaration || literal.parent.kind === K.BinaryExpression;
  for (; call; call = invocationTaking(call)) if (READERS.test(calleeName(call) ?? '')) return false;
  return true;
}

function mentionedFiles(text: string, from: CodeFile, layout: Layout): CodeFile[] {
  const isScript = /\.[cm]?js$/.test(text);
  if (!isScript && !/^\.\.?\/\w/.test(text)) return [];
  const beside = layout.resolver.resolve(text.startsWith('.') ? text : `./${text}`, from.path, 'require');
  if (beside.length > 0 || !isScript) return beside.flatMap(({ file }) => layout.files.get(file) ?? []);
  const tail = `/${text.replace(/^[./]+/, '')}`;
  return (filesByName(layout).get(posix.basename(tail)) ?? []).filter(
    ({ path, role }) => role === 'private' && path.endsWith(tail),
  );
}

const filesByName = cached((layout: Layout) => {
  const byName = new Map<string, CodeFile[]>();
  for (const file of layout.files.values()) {
    const name = posix.basename(file.path);
    append(byName, name, file);
  }
  return byName;
});

/** The strings that an expression may be, if all of them are written out. */
function choicesOf(expression: Node, depth: number): string[] | undefined {
  const node = unwrap(expression);
  const text = stringOf(node);
  if (text !== undefined || depth > 5) return text === undefined ? undefined : [text];
  const each = (...parts: (Node | undefined)[]): string[][] | undefined => {
    const lists = parts.map((part) => part && choicesOf(part, depth + 1));
    return lists.every((list) => list !== undefined) ? lists : undefined;
  };
  if (is(node, K.ConditionalExpression)) return each(node.whenTrue, node.whenFalse)?.flat();
  if (is(node, K.TemplateExpression) && node.templateSpans.length === 1) {
    const [span] = node.templateSpans;
    return each(span?.expression)
      ?.flat()
      .map((middle) => node.head.text + middle + span?.literal.text);
  }
  if (isBinary(node, K.PlusToken)) {
    const [heads, tails] = each(node.left, node.right) ?? [];
    return heads?.flatMap((head) => tails?.map((tail) => head + tail) ?? []);
  }
  const binding = is(node, K.Identifier) ? bindingOf(node) : undefined;
  const declaration = binding && assignmentsOf(binding).length === 0 ? binding.declarations[0]?.parent : undefined;
  return is(declaration, K.VariableDeclaration) ? each(declaration.initializer)?.flat() : undefined;
}

/** The start of the paths that a computed specifier can make, if it leads into the package. */
function computedFolder(argument: Node, directory: string, hops = 0): string | undefined {
  let head = unwrap(argument);
  while (isBinary(head, K.PlusToken)) head = unwrap(head.left);
  const start = is(head, K.TemplateExpression) ? head.head.text : stringOf(head);
  if (start?.startsWith('.')) return posix.join(directory, start);
  if (is(head, K.Identifier) && head.text !== '__dirname') {
    const declaration = bindingOf(head)?.declarations[0]?.parent;
    const value = is(declaration, K.VariableDeclaration) ? declaration.initializer : undefined;
    return value && hops < 3 ? computedFolder(value, directory, hops + 1) : undefined;
  }
  if (!/__dirname|import\.meta\.(url|dirname)/.test(textOf(argument))) return undefined;
  const parts = isInvocation(head) ? [...(head.arguments ?? [])].slice(1).map(stringOf) : [];
  const known = parts.slice(0, parts.includes(undefined) ? parts.indexOf(undefined) : undefined) as string[];
  const path = posix.join(directory, ...known);
  return known.length === parts.length && known.length > 0 ? path : `${path}/`;
}

const isForSdk = ({ role }: CodeFile): boolean => role !== 'foreign';
const asTarget = ({ path }: CodeFile): ResolvedFile => ({ file: path, needs: [], unless: [] });
