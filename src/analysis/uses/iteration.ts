import type { Feature } from '../../sdk/changelog.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { memberValue } from '../interpreter/members.ts';
import type { Source } from '../program/source.ts';
import { K } from '../syntax/kinds.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Interpreter } from '../values/interpreter.ts';
import type { Node } from 'typescript/ast';

const KEY = '[Symbol.asyncIterator]';

/** The subjects of `for await`, which uses a member without naming it. A stream is far older than its iterator. */
export function asyncIterations(
  interpreter: Interpreter,
  { tree }: Source,
  isWanted: (feature: Feature) => boolean,
): { node: Node; feature: Feature }[] {
  if (!tree.hasKind(K.ForOfStatement) || !memberIndex(interpreter.sdk.changelog).instanceMembers(KEY).some(isWanted))
    return [];
  const { root } = interpreter;
  return tree.ofKind(K.ForOfStatement).flatMap(({ awaitModifier, expression: node }) => {
    const members = awaitModifier ? memberValue(root, evaluate(root, node), KEY, node) : [];
    const features = members.flatMap(({ atom }) =>
      atom.kind === 'missing' && atom.feature.name === KEY ? [atom.feature] : [],
    );
    return [...new Set(features)].filter(isWanted).map((feature) => ({ node, feature }));
  });
}
