import type { Node } from 'typescript/ast';
import { K } from '../analysis/syntax/kinds.ts';
import { isReference, lookUp } from '../analysis/syntax/scope.ts';
import type { Tree } from '../analysis/syntax/tree.ts';

/** Gives out the names of new variables in one file. None hides or is hidden by a name that the file has. */
export class FreshNames {
  readonly #tree: Tree;
  readonly #purposes = new Map<string, unknown>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** `wanted`, or `wanted2` and so on. The same `purpose` gets the same name, so rewrites can share a declaration. */
  claim(wanted: string, purpose: unknown): string {
    for (let suffix = 1; ; suffix++) {
      const name = suffix === 1 ? wanted : `${wanted}${suffix}`;
      if (this.#purposes.has(name) ? this.#purposes.get(name) !== purpose : this.#isUsed(name)) continue;
      this.#purposes.set(name, purpose);
      return name;
    }
  }

  #isUsed(name: string): boolean {
    const tree = this.#tree;
    const isVariable = (node: Node): boolean =>
      node.kind === K.Identifier && (isReference(node) || lookUp(name, node) !== undefined);
    // Ambient declarations are not in the index.
    const ambient = new RegExp(`\\bdeclare\\s+\\w+\\s+${name}\\b`);
    return tree.mentions(name) && (tree.named(name).some(isVariable) || ambient.test(tree.text));
  }
}
