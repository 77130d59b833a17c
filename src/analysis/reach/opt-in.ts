import type { Node } from 'typescript/ast';
import type { ReleaseSet } from '../../versions/index.ts';
import { gateOf } from '../control-flow/gates.ts';
import { is, K } from '../syntax/kinds.ts';
import { containerOf, contains } from '../syntax/nodes.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { callersOf, isFromOutside, usersOf } from './callers.ts';
import { isInOptInBranch } from './opt-in-branches.ts';

/** `plain`: the package itself, or its ordinary API, gets there. `avoided`: each of its own ways there is guarded. */
type Usage = 'plain' | 'avoided' | 'unused';

/** Past this many functions, a use is taken to be plain. */
const MOST_VISITS = 200;

/**
 * Whether, on the failing releases, only a user who picks a variant gets to a function or a file. That is so where the package calls
 * an export only behind a test, and in a branch such as `isBrowser || options.native`.
 */
export function isOptIn(interpreter: Interpreter, start: Node, failing: ReleaseSet): boolean {
  const known = new Map<Node, Usage>();

  const usageAt = (node: Node): Usage => {
    if (!gateOf(interpreter.root, node).overlaps(failing) || isInOptInBranch(interpreter, node, failing))
      return 'avoided';
    return usageOf(containerOf(node));
  };

  const usageOf = (container: Node): Usage => {
    if (known.size > MOST_VISITS) return 'plain';
    if (!known.has(container)) {
      // A cycle of calls adds no way in.
      known.set(container, 'unused');
      const byCallers = callerUsage(container);
      // A function exists only where the code around it has run.
      known.set(container, container.parent && usageAt(container) === 'avoided' ? 'avoided' : byCallers);
    }
    return known.get(container) as Usage;
  };

  const callerUsage = (container: Node): Usage => {
    let isAvoided = false;
    let isInCycle = false;
    let isExported = false;
    // The function may be picked in one place and called in another: `table.ws = native`.
    const holds = (node: Node): boolean => {
      const isPicked = node !== container && isInOptInBranch(interpreter, node, failing);
      isAvoided ||= isPicked;
      return !isPicked;
    };
    const isFile = is(container, K.SourceFile);
    for (const caller of isFile ? callersOf(interpreter, container) : usersOf(interpreter, container, { holds })) {
      const { site: from, when } = caller;
      if (from && !isFile && contains(container, from)) continue;
      if (!when.overlaps(failing)) isAvoided ||= from !== undefined;
      else if (!from || isFromOutside(caller)) isExported = true;
      else {
        const usage = usageAt(from);
        if (usage === 'plain') return usage;
        isAvoided ||= usage === 'avoided';
        isInCycle ||= usage === 'unused';
      }
    }
    if (isExported && isFile && isMainEntry(interpreter, container)) return 'plain';
    return isAvoided ? 'avoided' : isInCycle && !isExported ? 'unused' : 'plain';
  };

  return usageOf(start) === 'avoided';
}

/** Nobody picks these: they are what a user gets. */
function isMainEntry({ code }: Interpreter, root: Node): boolean {
  const { path } = code.sourceOf(root).file;
  return code.layout.entries.some(({ file, via }) => file === path && via !== 'exports');
}
