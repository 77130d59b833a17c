import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import type { PackageCode } from '../program/package-code.ts';
import { is, K } from '../syntax/kinds.ts';
import { calleeName, invocationTaking, stringOf, wrapped } from '../syntax/nodes.ts';
import type { Tree } from '../syntax/tree.ts';
import { isEquality } from '../values/operators.ts';
import { gateOf } from './gates.ts';

const MOST_MENTIONS = 20;

/**
 * The releases on which a string can occur at run time, when all that the package does with it besides comparing is to add it
 * to a list under a guard: `if (hasBlob) TYPES.push('blob')`.
 */
export const producersOf: (interpreter: Interpreter, text: string) => ReleaseSet = memoized(
  (interpreter, text: string) => {
    const { sources } = interpreter.code;
    if (!listedStrings(interpreter.code).has(text)) return ReleaseSet.all;
    const mentions = [...sources.values()]
      .flatMap(({ tree }) => tree.named(text))
      .filter((node) => stringOf(node) !== undefined);
    const producers = mentions.filter((node) => !isCompared(node));
    if (mentions.length > MOST_MENTIONS || !producers.every(isListed)) return ReleaseSet.all;
    const made = producers.reduce((set, node) => set.union(gateOf(interpreter.root, node)), ReleaseSet.none);
    return made.isEmpty ? ReleaseSet.all : made;
  },
  ReleaseSet.all,
);

const listedStrings = cached(
  (code: PackageCode) => new Set([...code.sources.values()].flatMap(({ tree }) => listedIn(tree))),
);
const listedIn = cached(({ text }: Tree) =>
  [...text.matchAll(/\.(?:push|add)\(["']([\w-]+)["']\)/g)].map(([, item]) => item),
);

function isListed(literal: Node): boolean {
  const call = invocationTaking(literal);
  return call !== undefined && /^(push|add)$/.test(calleeName(call) ?? '');
}

function isCompared(literal: Node): boolean {
  const { parent } = wrapped(literal);
  return is(parent, K.CaseClause) || (is(parent, K.BinaryExpression) && isEquality(parent.operatorToken.kind));
}
