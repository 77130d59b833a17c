import type { Node } from 'typescript/ast';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { bundledModuleOf } from '../program/bundles.ts';
import { isFunction } from '../syntax/kinds.ts';
import { accessNamedBy } from '../syntax/nodes.ts';
import { extractionKeyedBy, isAssignmentTarget } from '../syntax/patterns.ts';
import { treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Value } from '../values/value.ts';
import { incomingValue } from '../interpreter/variables.ts';

/** An access that has the value of a member, or a target that it is destructured into. */
export interface LocalRead {
  at: 'value' | 'target';
  node: Node;
}

/** The reads of a member in the code of the object that has it: `this.name` and `exports.name`. */
export function localReads({ sketch }: Interpreter, holder: Node, name: string): readonly LocalRead[] {
  const byName = readsByName(sketch, holder);
  let reads = byName.get(name);
  if (!reads) byName.set(name, (reads = findReads(sketch, holder, name)));
  return reads;
}

const readsByName = memoized<Node, Map<string, LocalRead[]>>(() => new Map());

function findReads(interpreter: Interpreter, holder: Node, name: string): LocalRead[] {
  const frame = interpreter.root;
  const isHolder = (owner: Value): boolean => owner.some(({ atom }) => 'node' in atom && atom.node === holder);
  // The methods of a constructor function stand outside it.
  const within = isFunction(holder) && !bundledModuleOf(holder) ? undefined : holder;
  return treeOf(holder)
    .named(name, { within })
    .flatMap((node): LocalRead[] => {
      const access = accessNamedBy(node);
      if (access)
        return isAssignmentTarget(access) !== 'plain' && isHolder(evaluate(frame, access.expression))
          ? [{ at: 'value', node: access }]
          : [];
      const { pattern, target } = extractionKeyedBy(node) ?? {};
      return pattern && target && isHolder(incomingValue(frame, pattern)) ? [{ at: 'target', node: target }] : [];
    });
}
