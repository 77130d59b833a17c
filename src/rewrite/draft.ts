import type { Node } from 'typescript/ast';
import { is, isAssignmentOperator, isFunction, K } from '../analysis/syntax/kinds.ts';
import { lookUp, type Binding } from '../analysis/syntax/scope.ts';
import { spanOf, textOf, type Tree } from '../analysis/syntax/tree.ts';
import type { SpanEdit } from '../text/json-edit.ts';
import { needsParentheses, statementsOf, type Precedence } from './expressions.ts';
import { styleOf, type FileStyle } from './file-style.ts';
import type { FreshNames } from './names.ts';
import { CONTINUES_A_LINE, statementBefore } from './positions.ts';
import { refuse, type RewriteFile } from './recipe.ts';

/** The edits of one rewrite, as a recipe makes them. They are applied all together or not at all. */
export class Draft {
  readonly file: RewriteFile;
  readonly tree: Tree;
  readonly style: FileStyle;
  readonly names: FreshNames;
  readonly edits: SpanEdit[] = [];
  /** The variables that the new code reads, and the references to variables that it no longer has. */
  readonly reads = new Set<Binding>();
  readonly dropped: Node[] = [];
  /** The use. Names are looked up from here. */
  readonly site: Node;
  readonly #temporaries: string[] = [];

  constructor(file: RewriteFile, names: FreshNames, site: Node) {
    this.file = file;
    this.tree = file.source.tree;
    this.style = styleOf(this.tree);
    this.names = names;
    this.site = site;
  }

  /** Refuses unless every promised release has these features. */
  require(...features: readonly string[]): void {
    const lacking = features.find((id) => this.file.lacks(id));
    if (lacking) refuse(`the replacement needs ${lacking.replace(/^globalThis\./, '')}, which the range lacks too`);
  }

  string(text: string): string {
    return this.style.quote + text + this.style.quote;
  }

  /** `{ a, b }`. */
  braces(...items: readonly string[]): string {
    return `{${this.style.padding}${items.join(', ')}${this.style.padding}}`;
  }

  keyword(wanted: 'const' | 'let'): string {
    return this.style.usesVar || this.file.lacks('syntax.letConst') ? 'var' : wanted;
  }

  /** How to spell a global at `from`, where a variable may hide it. */
  global(name: string, from: Node = this.site): string {
    if (!lookUp(name, from)) return name;
    if (lookUp('globalThis', from) || this.file.lacks('globalThis')) refuse(`a variable hides the global ${name} here`);
    return `globalThis.${name}`;
  }

  /** Replaces part of a node's text as it is. */
  replaceText(start: number, end: number, newText: string): void {
    const comments = (text: string): number => text.match(/\/[/*]/g)?.length ?? 0;
    if (comments(newText) < comments(this.tree.text.slice(start, end))) refuse('a comment in it would be lost');
    this.edits.push({ start, end, newText });
  }

  /** Replaces an expression, with the parentheses or the semicolon that its place calls for. */
  replace(node: Node, code: string, precedence: Precedence = 'member'): void {
    const { start, end } = spanOf(node);
    let text = needsParentheses(node, precedence) ? `(${code})` : code;
    if (CONTINUES_A_LINE.test(text) && this.#startsOpenLine(node)) text = `;${text}`;
    // As in `return"a".at(i)`.
    if (/[\w$]/.test(this.tree.text.charAt(start - 1)) && /^[\w$]/.test(text)) text = ` ${text}`;
    if (/[\w$]/.test(this.tree.text.charAt(end)) && /[\w$]$/.test(text)) text += ' ';
    this.replaceText(start, end, text);
  }

  /** Whether `node` starts a statement that no semicolon parts from the one before. */
  #startsOpenLine(node: Node): boolean {
    let outer = node;
    while (outer.parent.pos === node.pos && !statementsOf(outer.parent)) outer = outer.parent;
    const siblings = is(outer, K.ExpressionStatement) ? statementsOf(outer.parent) : undefined;
    return siblings !== undefined && siblings[0] !== outer && this.tree.text[outer.pos - 1] !== ';';
  }

  /** A new variable of the function that holds the use, for a value that is needed twice. */
  temporary(): string {
    const name = this.names.claim('ref', Symbol());
    this.#temporaries.push(name);
    return name;
  }

  /** Declares the temporaries. Call it once the recipe is done. */
  finish(): void {
    if (this.#temporaries.length === 0) return;
    const names = this.#temporaries.join(', ');
    let keyword = this.keyword('let');
    let child = this.site;
    for (; !statementsOf(child.parent); child = child.parent) {
      const { parent } = child;
      if (is(parent, K.ArrowFunction) && parent.body === child)
        return this.#declareInArrow(child, `${keyword} ${names}`);
      if (!isFunction(parent) && !is(parent, K.PropertyDeclaration)) continue;
      // All calls share a variable outside the function. That is safe only if no code runs between its write and its read.
      if (this.#temporaries.length > 1 || isAssignmentOperator(this.site.kind))
        refuse('it needs a temporary variable, which a parameter list or a class field has no place for');
      // A hoisted function may run before a `let` above it.
      keyword = 'var';
    }
    this.edits.unshift(statementBefore(child, `${keyword} ${names}`));
  }

  /** `() => body` becomes a block. Its other rewrites must wait, so the whole body is one edit. */
  #declareInArrow(body: Node, declaration: string): void {
    const { start, end } = spanOf(body);
    const isInside = (edit: SpanEdit): boolean => edit.start >= start && edit.end <= end && edit.start < edit.end;
    let text = textOf(body);
    for (const edit of this.edits.filter(isInside).sort((a, b) => b.start - a.start))
      text = text.slice(0, edit.start - start) + edit.newText + text.slice(edit.end - start);
    const block = { start, end, newText: `{ ${declaration}; return ${text}${this.style.semicolon} }` };
    this.edits.splice(0, Infinity, block, ...this.edits.filter((edit) => !isInside(edit)));
  }
}
