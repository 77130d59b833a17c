import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, K } from '../syntax/kinds.ts';
import { argumentsOf, assignmentTo, calleeName, invocationTaking, stringOf, unwrap, wrapped } from '../syntax/nodes.ts';
import { isReference } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';

/** The places of a file that supply a feature with no write that names it: by copying many globals, or a whole class. */
export function bulkInstalls(interpreter: Interpreter, tree: Tree, feature: Feature): Node[] {
  const { sdk, code } = interpreter;
  const [root = '', ...rest] = feature.id.replace(/^globalThis\./, '').split('.');
  if (!sdk.changelog.global(root) || sdk.changelog.module(root)?.id === feature.id.split('.')[0]) return [];
  if (rest.length > 0) return tree.mentions(root) ? replacements(interpreter, tree, root) : [];

  const writes = globalWrites(interpreter, tree);
  const isExported = ({ specifier = '' }: { specifier?: string }): boolean => {
    const builtin = moduleOf(sdk, specifier);
    return builtin !== undefined && sdk.changelog.member(builtin.feature, root) !== undefined;
  };
  const isListed = (): boolean =>
    tree.named(root).some((name) => !isReference(name) || name.parent.kind === K.ShorthandPropertyAssignment);
  return writes.length > 0 && (isListed() || code.loadsBy(code.sourceOf(tree.root)).some(isExported))
    ? [...writes]
    : [];
}

/** `global[name] = value`, `Object.defineProperty(global, name, ...)` and `Object.assign(global, values)`. */
const globalWrites = memoized((interpreter, tree: Tree): readonly Node[] =>
  [...interpreter.runtime.globalObjects]
    .flatMap((name) => tree.named(name))
    .filter((name) => {
      if (!isReference(name)) return false;
      const { parent } = wrapped(name);
      if (is(parent, K.ElementAccessExpression))
        return stringOf(parent.argumentExpression) === undefined && assignmentTo(parent) !== undefined;
      const call = invocationTaking(name);
      const [target, given] = call ? argumentsOf(call).map(unwrap) : [];
      const isSpeltOut = stringOf(given) !== undefined || given?.kind === K.ObjectLiteralExpression;
      return (
        call !== undefined &&
        target === name &&
        !isSpeltOut &&
        /^(assign|defineProperty|defineProperties)$/.test(calleeName(call) ?? '')
      );
    }),
);

/** After `global.Promise = require('bluebird')`, the members of `Promise` are no longer the SDK's. */
function replacements(interpreter: Interpreter, tree: Tree, name: string): Node[] {
  const frame = interpreter.sketch.root;
  const has = (node: Node | undefined, kind: string): boolean =>
    node !== undefined && evaluate(frame, node).every(({ atom }) => atom.kind === kind || atom.kind === 'missing');
  return definitionsOf(tree, name)
    .filter(({ owner, site }) => has(owner, 'global') && has(assignmentTo(site)?.right, 'foreign'))
    .map(({ site }) => site);
}
