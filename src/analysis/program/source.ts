import { ModuleKind } from 'typescript/sync';
import { skipTrivia, type Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { ParsedFile } from '../../compiler/compiler.ts';
import type { CodeFile } from '../../modules/layout/model.ts';
import { is, K } from '../syntax/kinds.ts';
import { containerOf, stringOf } from '../syntax/nodes.ts';
import { Tree } from '../syntax/tree.ts';
import { syntaxError } from './engine-syntax.ts';
import { tooDeep } from './nesting.ts';

/** A parsed file of the package. */
export interface Source {
  readonly file: CodeFile;
  readonly parsed: ParsedFile;
  readonly tree: Tree;
  /** What it runs as, once compiled. */
  readonly format: 'commonjs' | 'module';
  /** The first reason why no release could parse it, or why it is past a limit. */
  readonly error: { pos: number; problem: string } | undefined;
}

const treeFor = cached(({ root, text }: ParsedFile) => new Tree(root, text));

const sourcesOf = cached((parsed: ParsedFile) => cached((file: CodeFile) => newSource(file, parsed)));

/** The same object for the same two, so that what is cached against it lasts from one check to the next. */
export function makeSource(file: CodeFile, parsed: ParsedFile): Source {
  return sourcesOf(parsed)(file);
}

function newSource(file: CodeFile, parsed: ParsedFile): Source {
  const tree = treeFor(parsed);
  const deep = tooDeep(tree);
  const error = deep ? { ...deep, pos: skipTrivia(parsed.text, deep.pos) } : syntaxError(parsed, tree, file);
  return { file, parsed, tree, error, format: formatOf(file, tree) };
}

function formatOf({ path, format, build }: CodeFile, tree: Tree): Source['format'] {
  // `require` runs a file with no extension as CommonJS where it can, whatever the manifest says.
  if (format === 'module' && !/\.[^/.]+$/.test(path) && !moduleSyntax(tree) && tree.mentions('exports'))
    return 'commonjs';
  if (build?.compiler === 'tsc' && build.options.module === ModuleKind.CommonJS) return 'commonjs';
  if (format !== 'undecided') return format;
  if (!build) return moduleSyntax(tree) ? 'module' : 'commonjs';
  const emitted = build.compiler === 'tsc' ? build.options.module : undefined;
  return emitted !== undefined && emitted >= ModuleKind.ES2015 && emitted <= ModuleKind.ESNext ? 'module' : 'commonjs';
}

/** The paths of the files that are built from some sources. */
export const outputsAmong: (sources: ReadonlyMap<string, Source>) => ReadonlySet<string> = cached(
  (sources: ReadonlyMap<string, Source>) =>
    new Set([...sources.values()].flatMap(({ file }) => file.build?.outputs ?? [])),
);

/** The first piece of syntax that only an ES module may have. */
export function moduleSyntax(tree: Tree): Node | undefined {
  const indicator = tree.root.externalModuleIndicator;
  if (indicator && indicator !== true && indicator.kind !== K.JSImportDeclaration) return indicator;
  return tree.ofKind(K.AwaitExpression).find((node) => containerOf(node) === tree.root);
}

export function topLevelAwait(tree: Tree): Node | undefined {
  const loops = tree.ofKind(K.ForOfStatement).filter(({ awaitModifier }) => awaitModifier);
  return [...tree.ofKind(K.AwaitExpression), ...loops].find((node) => containerOf(node) === tree.root);
}

export function hasJsx(tree: Tree): boolean {
  return [K.JsxElement, K.JsxSelfClosingElement, K.JsxFragment].some((kind) => tree.hasKind(kind));
}

export function isStrictCode(source: Source, node: Node): boolean {
  if (source.format === 'module' || source.file.build) return true;
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (outer.kind === K.ClassDeclaration || outer.kind === K.ClassExpression) return true;
    for (const statement of is(outer, K.Block) || is(outer, K.SourceFile) ? outer.statements : []) {
      const directive = is(statement, K.ExpressionStatement) ? stringOf(statement.expression) : undefined;
      if (directive === 'use strict') return true;
      if (directive === undefined) break;
    }
  }
  return false;
}
