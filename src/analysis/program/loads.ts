import { posix } from 'node:path';
import type { CallExpression, Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import type { GraphEdge } from '../../modules/graph.ts';
import { NOT_CODE } from '../../modules/layout/conventions.ts';
import type { CodeFile, Layout } from '../../modules/layout/model.ts';
import type { ResolvedFile } from '../../modules/resolver.ts';
import { relativePath } from '../../text/paths.ts';
import { is, K } from '../syntax/kinds.ts';
import { invocationOf, invocationTaking, stringOf, unwrap } from '../syntax/nodes.ts';
import type { Tree } from '../syntax/tree.ts';
import { filesMatching } from './computed-paths.ts';
import { isDynamicImport, isRequire, requestAt, type Request } from './imports.ts';
import { isAbsolute, pathsOf, WILDCARD } from './path-expressions.ts';
import { isOnlyRead, pathUsesIn, type PathUse } from './path-uses.ts';
import type { Source } from './source.ts';

/** An edge of the module graph, with the code that makes it. */
export interface Load extends GraphEdge {
  from: Source;
  site: Node;
  specifier?: string;
  literal?: Node;
  /** The expression that has `specifier` as one of a few values. */
  choice?: Node;
  /** The path that it asks for, if that is in a folder that is still to be built and no source stands for it. */
  unbuilt?: string;
}

export function loadsIn(from: Source, layout: Layout): Load[] {
  return loadsUnder(layout)(from);
}

/** Does the work of `loadsIn` ahead of time. Resolving adds files to the layout, so one for another tool is only scanned. */
export function prepareLoads(source: Source, layout: Layout): void {
  if (source.error) return;
  requestsIn(source.tree);
  pathUsesIn(source.tree);
  if (source.file.role !== 'foreign') loadsIn(source, layout);
}

const loadsUnder = cached((layout: Layout) => cached((from: Source) => findLoads(from, layout)));

function findLoads(from: Source, layout: Layout): Load[] {
  const { tree, file } = from;
  const { literals, computed } = requestsIn(tree);
  const written: Load[] = [];
  const mentions: Node[] = [];
  for (const literal of literals) {
    const specifier = stringOf(literal) as string;
    const request = requestAt(from, literal);
    if (request)
      written.push({ from, ...request, specifier, literal, ...resolved(specifier, request.how, file, layout) });
    else if (mayBeRun(literal)) mentions.push(literal);
  }
  const built = [
    ...computed.flatMap((site) => computedLoads(site, from, layout)),
    ...pathUsesIn(tree).flatMap((use) => pathLoads(use, from, layout)),
  ];
  // A string that is part of a path which was followed needs no guess of its own.
  const followed = new Set(built.flatMap(({ targets }) => targets.map((target) => target.file)));
  const guessed = mentions.flatMap((site): Load[] => {
    const files = mentionedFiles(stringOf(site) as string, file, layout);
    const targets = files.filter((each) => isForSdk(each) && !followed.has(each.path)).map(asTarget);
    return targets.length > 0 ? [{ from, site, how: 'guessed', targets }] : [];
  });
  return [...[...written, ...guessed].sort((a, b) => (a.literal ?? a.site).pos - (b.literal ?? b.site).pos), ...built];
}

function resolved(
  specifier: string,
  how: Request['how'],
  from: CodeFile,
  layout: Layout,
): Pick<Load, 'targets' | 'unbuilt'> {
  const targets = layout.resolver.resolve(specifier, from.path, how === 'require' ? 'require' : 'import');
  if (targets.length > 0 || !specifier.startsWith('.') || NOT_CODE.test(specifier)) return { targets };
  const path = posix.join(posix.dirname(from.path), specifier);
  return { targets, unbuilt: layout.unbuiltFolderOf(path) === undefined ? undefined : path };
}

/** `require` or `import()` of something other than a string. */
function computedLoads(site: CallExpression, from: Source, layout: Layout): Load[] {
  const choice = site.arguments[0] as Node;
  const how = isDynamicImport(site) ? 'dynamic' : 'require';
  return [...new Set(pathsOf(choice, from.file.path))].flatMap((path): Load[] => {
    if (path.includes(WILDCARD)) return guessedLoad(site, from, filesMatching(path, from.file, layout));
    const specifier = asSpecifier(path, from.file);
    const spelling = isAbsolute(path) ? { literal: choice } : { choice };
    return [{ from, site, how, specifier, ...spelling, ...resolved(specifier, how, from.file, layout) }];
  });
}

function pathLoads({ path: site, purpose }: PathUse, from: Source, layout: Layout): Load[] {
  return pathsOf(site, from.file.path).flatMap((path): Load[] => {
    if (path.includes(WILDCARD)) return guessedLoad(site, from, filesMatching(path, from.file, layout));
    // A relative path starts from the working directory, so the file beside this one is only a guess.
    if (!isAbsolute(path) && !path.startsWith('.')) return [];
    const { targets, unbuilt } = resolved(asSpecifier(path, from.file), 'require', from.file, layout);
    const isCertain = purpose === 'run' && isAbsolute(path);
    // What is only looked up may be for a page or a bundler, where the manifest or the file's name says so.
    const run = targets.filter(
      ({ file }) =>
        isCertain ||
        [undefined, 'folder'].includes(layout.files.get(file)?.exclusion?.evidence) ||
        layout.files.get(file)?.build,
    );
    return run.length > 0 || unbuilt ? [{ from, site, how: 'guessed', isCertain, targets: run, unbuilt }] : [];
  });
}

function guessedLoad(site: Node, from: Source, files: readonly CodeFile[]): Load[] {
  // An importable file needs no guess to be checked, and a guess would only put a guard over it that may not be there.
  const targets = files.filter(({ role }) => role !== 'importable').map(asTarget);
  return targets.length > 0 ? [{ from, site, how: 'guessed', targets }] : [];
}

function asSpecifier(path: string, from: CodeFile): string {
  return isAbsolute(path) ? `./${relativePath(posix.dirname(from.path), posix.normalize(path))}` : path;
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
  const isHandedOn =
    invocationTaking(literal) ||
    literal.parent.kind === K.VariableDeclaration ||
    literal.parent.kind === K.BinaryExpression;
  return Boolean(isHandedOn) && !isOnlyRead(literal);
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

const isForSdk = ({ role }: CodeFile): boolean => role !== 'foreign';
const asTarget = ({ path }: CodeFile): ResolvedFile => ({ file: path, needs: [], unless: [] });
