import type { Node } from 'typescript/ast';
import { SignatureKind, TypeFlags, type Checker, type Signature } from 'typescript/sync';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import type { Source } from '../../analysis/program/source.ts';
import { isAccess, K, type Invocation } from '../../analysis/syntax/kinds.ts';
import { accessNamedBy, argumentsOf, calleeOf, invocationOf, memberNode } from '../../analysis/syntax/nodes.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import type { Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { availabilityOf, type SinceReader } from '../availability.ts';
import { parametersOf, partsOf } from '../declarations.ts';
import { aliasedCalls } from './default-exports.ts';
import type { TypedUse } from './typed-use.ts';

/** The calls that only an overload newer than its function accepts. */
export function overloadUses(
  interpreter: Interpreter,
  source: Source,
  overloads: ReadonlyMap<string, ReleaseSet>,
  since: SinceReader,
): TypedUse[] {
  const { changelog } = interpreter.sdk;
  const uneven = [...overloads].flatMap(([id, inAll]) =>
    interpreter.promised.isSubsetOf(inAll) ? [] : (changelog.get(id) ?? []),
  );
  if (uneven.length === 0) return [];

  const calls = new Map<Invocation, Feature>();
  for (const feature of uneven) {
    for (const name of source.tree.named(feature.name)) {
      const callee = accessNamedBy(name) ?? name;
      const call = invocationOf(callee);
      const origins = call
        ? evaluate(interpreter.root, callee).flatMap(({ atom }) => (atom.kind === 'api' ? [atom.feature] : []))
        : [];
      // With no origin, the declaration of the signature shows whether it is the SDK's.
      if (call && (origins.includes(feature) || !calls.has(call))) calls.set(call, feature);
    }
  }
  for (const { call, callee } of aliasedCalls(interpreter, source)) {
    if (uneven.includes(changelog.canonical(callee))) calls.set(call, changelog.canonical(callee));
  }
  return [...calls].flatMap(([call, feature]) => overloadUse(interpreter, call, feature, since) ?? []);
}

function overloadUse(
  interpreter: Interpreter,
  call: Invocation,
  { id }: Feature,
  since: SinceReader,
): TypedUse | undefined {
  const { checker } = interpreter.input.typedProgram().getProject();
  const declarationOf = ({ declaration }: Signature): Node | undefined =>
    declaration && interpreter.sdk.declares(declaration.path) ? declaration.resolve() : undefined;
  const resolved = declarationOf(checker.getResolvedSignature(call));
  const given = argumentsOf(call);
  if (!resolved || given.some(({ kind }) => kind === K.SpreadElement)) return undefined;

  const kind = call.kind === K.NewExpression ? SignatureKind.Construct : SignatureKind.Call;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(call.expression));
  let available = availabilityOf(resolved, since);
  let callable = kind === SignatureKind.Construct ? availabilityOf(resolved.parent, since) : ReleaseSet.none;
  let tooLongFor = ReleaseSet.none;
  let longEnough = ReleaseSet.none;
  for (const signature of checker.getSignaturesOfType(type, kind)) {
    const node = declarationOf(signature);
    const releases = node ? availabilityOf(node, since) : ReleaseSet.all;
    callable = callable.union(releases);
    const parameters = node ? parametersOf(node) : [];
    if (given.length > parameters.length && !signature.hasRestParameter) tooLongFor = tooLongFor.union(releases);
    else {
      longEnough = longEnough.union(releases);
      // The compiler takes the first that fits, but a release needs only one.
      if (node !== resolved && accepts(checker, signature, parameters, given)) available = available.union(releases);
    }
  }
  // An argument beyond those of every older overload is reported as a parameter.
  const lacking = callable.minus(available).minus(tooLongFor.minus(longEnough));
  const callee = calleeOf(call);
  const feature = { id: `${id}(overload)`, title: `this overload of ${id}`, available };
  return { feature, form: 'called', at: isAccess(callee) ? memberNode(callee) : callee, site: call, lacking };
}

/** Whether a signature takes these arguments, or might. */
export function accepts(
  checker: Checker,
  signature: Signature,
  parameters: readonly Node[],
  given: readonly Node[],
): boolean {
  const isOptional = (node: Node): boolean =>
    Boolean(partsOf(node).dotDotDotToken ?? (node as { questionToken?: Node }).questionToken);
  if (!parameters.slice(given.length).every(isOptional)) return false;
  const isGeneric = (signature.typeParameters?.length ?? 0) > 0;
  return given.every((argument, index) => {
    const declared = checker.getParameterType(signature, index);
    const bound = checker.getBaseConstraintOfType(declared);
    const type = checker.getTypeAtLocation(argument);
    // Type arguments are not inferred here, so one object is taken to fit another that may depend on them.
    const isOpen =
      declared.flags & TypeFlags.TypeParameter ? !bound : isGeneric && type.flags & declared.flags & TypeFlags.Object;
    return Boolean(isOpen) || checker.isTypeAssignableTo(type, bound ?? declared);
  });
}
