import type { Node } from 'typescript/ast';
import { SignatureKind, type Checker, type NodeHandle } from 'typescript/sync';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import type { Source } from '../../analysis/program/source.ts';
import { K, type Invocation } from '../../analysis/syntax/kinds.ts';
import { accessNamedBy, argumentsOf, invocationOf, nameOf } from '../../analysis/syntax/nodes.ts';
import { isPattern } from '../../analysis/syntax/patterns.ts';
import { enclosingTagged } from '../../analysis/syntax/tags.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { STATUSES, tagOn, type Status } from '../availability.ts';
import { parametersOf, pathTo } from '../declarations.ts';
import { plainText } from '../doc-comment.ts';
import type { InstalledTypings } from '../installed-typings.ts';
import { accepts } from './overloads.ts';

/** A key, a prop or an overload that the typings tag `@deprecated` or `@experimental`. */
export interface StatusUse {
  status: Status;
  id: string;
  title: string;
  /** The text of the tag. */
  detail: string | undefined;
  at: Node;
}

export function statusUses(
  interpreter: Interpreter,
  { tree }: Source,
  { module, withStatus }: InstalledTypings,
): StatusUse[] {
  // These only inform, so types are not asked for in a file that does not name the SDK.
  if (!tree.text.includes(module)) return [];
  const names = [...withStatus].flatMap((name) => tree.named(name));
  return names.flatMap((at) => {
    const holder = nameOf(at.parent) === at ? at.parent.parent : undefined;
    const isKey =
      holder?.kind === K.JsxAttributes || (holder?.kind === K.ObjectLiteralExpression && !isPattern(holder));
    const call = isKey ? undefined : invocationOf(accessNamedBy(at) ?? at);
    return STATUSES.flatMap((status): StatusUse[] => {
      if (enclosingTagged(at, status)) return [];
      const tagged = isKey
        ? keyTagged(interpreter, holder, at.text, status)
        : call && overloadTagged(interpreter, call, at.text, status);
      if (!tagged) return [];
      const id = [module, ...pathTo(tagged), at.text].join('.');
      const detail = plainText(tagOn(tagged, status) ?? '') || undefined;
      return [{ status, id, title: isKey ? id : `This overload of ${id}`, detail, at }];
    });
  });
}

const checkerOf = (interpreter: Interpreter): Checker => interpreter.input.typedProgram().getProject().checker;

function tagged({ sdk }: Interpreter, handle: NodeHandle | undefined, status: Status): Node | undefined {
  const node = handle && sdk.declares(handle.path) ? handle.resolve() : undefined;
  return node && tagOn(node, status) !== undefined ? node : undefined;
}

function keyTagged(interpreter: Interpreter, literal: Node, key: string, status: Status): Node | undefined {
  const checker = checkerOf(interpreter);
  const type = checker.getContextualType(literal as Parameters<Checker['getContextualType']>[0]);
  const nodes = (type?.isUnionType() ? type.getTypes() : type ? [type] : [])
    .flatMap((part) => checker.getPropertyOfType(part, key)?.declarations ?? [])
    .map((handle) => tagged(interpreter, handle, status));
  return nodes.includes(undefined) ? undefined : nodes[0];
}

/** A function whose every overload has the tag is found by its name. */
function overloadTagged(interpreter: Interpreter, call: Invocation, name: string, status: Status): Node | undefined {
  const index = memberIndex(interpreter.sdk.changelog);
  const namesakes = [...index.staticMembers(name), ...index.instanceMembers(name)];
  if (!namesakes.some(({ data }) => data.kind === 'function' && data[status] === undefined)) return undefined;
  const checker = checkerOf(interpreter);
  const resolved = tagged(interpreter, checker.getResolvedSignature(call).declaration, status);
  if (!resolved) return undefined;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(call.expression));
  const others = checker
    .getSignaturesOfType(type, SignatureKind.Call)
    .filter(({ declaration }) => !tagged(interpreter, declaration, status));
  const given = argumentsOf(call);
  const fitsAnother = others.some((signature) => {
    const node = signature.declaration?.resolve();
    const parameters = node ? parametersOf(node) : [];
    return (
      (given.length <= parameters.length || signature.hasRestParameter) &&
      accepts(checker, signature, parameters, given)
    );
  });
  return others.length === 0 || fitsAnother ? undefined : resolved;
}
