import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import { certaintyOf, gateOf } from '../control-flow/gates.ts';
import { triesAround } from '../control-flow/recovery.ts';
import { is, isAccess, isClass, isFunction, K } from '../syntax/kinds.ts';
import {
  containerOf,
  isBinary,
  isGenerator,
  keyOf,
  memberNode,
  nameOf,
  returnedBy,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { callersOf, isFromOutside, type Caller } from './callers.ts';

/** One step on the way from an entry point to a function or a file. */
export interface Step {
  /** `loads`: an import. `exports`: users can call the function. `calls` and `passes`: the package does, or hands it on. */
  kind: 'loads' | 'exports' | 'calls' | 'passes';
  at: Node;
  /** The function or the file that it leads to. */
  to: Node;
  /** It is taken whenever the function or the file that holds it runs. */
  isSure: boolean;
}

export interface Trace {
  /** The file that is loaded from outside. */
  entry: Node;
  steps: readonly Step[];
  /** Every step is taken while the entry loads. */
  isAtLoad: boolean;
}

/** Past this many functions and files, there is no trace. */
const MOST_VISITS = 300;

/** One shortest way to a function or a file on the failing releases. A way that loading surely takes comes first. */
export function traceTo(
  interpreter: Interpreter,
  container: Node,
  failing: ReleaseSet,
  traced: readonly Node[] = [],
): Trace | undefined {
  if (traced.includes(container) || traced.length > MOST_VISITS) return undefined;
  const open = [...traced, container];
  return search(interpreter, container, failing, true, open) ?? search(interpreter, container, failing, false, open);
}

/** Searches backwards, breadth first. `open` has what is being traced already, as files may load each other. */
function search(
  interpreter: Interpreter,
  start: Node,
  failing: ReleaseSet,
  isAtLoad: boolean,
  open: readonly Node[],
): Trace | undefined {
  const ways = new Map<Node, readonly Step[]>([[start, []]]);
  for (const [container, steps] of ways) {
    if (ways.size > MOST_VISITS) break;
    for (const caller of callersOf(interpreter, container)) {
      const { site, when } = caller;
      if (!when.overlaps(failing)) continue;
      if (!site) return { entry: container, steps, isAtLoad };
      const isSure = isSureCall(interpreter, caller, container, failing);
      if (isAtLoad && !isSure) continue;
      if (isFromOutside(caller) || site === container) {
        const file = container.getSourceFile();
        const loading = traceTo(interpreter, file, failing, open);
        const own: Step[] =
          site === container
            ? []
            : [{ kind: 'exports', at: nameNodeOf(container) ?? container, to: container, isSure }];
        return { entry: loading?.entry ?? file, steps: [...(loading?.steps ?? []), ...own, ...steps], isAtLoad };
      }
      const next = containerOf(site);
      if (ways.has(next) || !gateOf(interpreter.root, site).overlaps(failing)) continue;
      const kind = is(container, K.SourceFile)
        ? 'loads'
        : caller.how === 'call' || caller.how === 'load'
          ? 'calls'
          : 'passes';
      ways.set(next, [{ kind, at: site, to: container, isSure }, ...steps]);
    }
  }
  return undefined;
}

function isSureCall(interpreter: Interpreter, { site, how }: Caller, callee: Node, failing: ReleaseSet): boolean {
  if (!site || how === 'import') return true;
  const isAwaited = how === 'promise' && is(callee, K.SourceFile) && is(wrapped(site).parent, K.AwaitExpression);
  const isAtOnce = how === 'load' || (how === 'call' && !isGenerator(callee)) || isAwaited;
  return isAtOnce && triesAround(site).length === 0 && surelyRuns(interpreter, site, failing);
}

const returnsIn = cached(returnedBy);

/** Whether a node runs, on some failing release, whenever its function or file does. */
export function surelyRuns({ root }: Interpreter, node: Node, failing: ReleaseSet): boolean {
  const container = containerOf(node);
  const returns = isFunction(container) ? returnsIn(container) : [];
  return returns
    .filter(({ site }) => site.end <= node.pos)
    .reduce((sure, { site }) => sure.minus(gateOf(root, site)), certaintyOf(root, node))
    .overlaps(failing);
}

/** How code would call a function: `copy()`, or `new Copier()`. */
export function callText(container: Node): string | undefined {
  const name = keyOf(nameNodeOf(container));
  if (name === undefined) return undefined;
  if (container.kind === K.Constructor || is(container, K.PropertyDeclaration)) return `new ${name}()`;
  return container.kind === K.GetAccessor || container.kind === K.SetAccessor ? name : `${name}()`;
}

/** The name of a function, or of the variable or the member that it is put in. */
function nameNodeOf(container: Node): Node | undefined {
  const isPartOfClass = container.kind === K.Constructor || is(container, K.PropertyDeclaration);
  const named = isPartOfClass && isClass(container.parent) ? container.parent : container;
  const { parent } = wrapped(named);
  const target = isBinary(parent, K.EqualsToken) ? unwrap(parent.left) : undefined;
  const member = isAccess(target) ? memberNode(target) : target;
  const isHeld =
    is(parent, K.VariableDeclaration) || is(parent, K.PropertyAssignment) || is(parent, K.PropertyDeclaration);
  return (keyOf(member) === 'exports' ? undefined : member) ?? (isHeld ? parent.name : nameOf(named));
}
