import type { Node } from 'typescript/ast';
import type { ReleaseSet } from '../../versions/index.ts';
import { containerOf } from '../syntax/nodes.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { isBehindTestedSetting, isInOptInBranch } from './opt-in-branches.ts';
import { isOptIn } from './opt-in.ts';
import type { ReachQuery } from './reach.ts';
import { surelyRuns, traceTo, type Trace } from './trace.ts';

/**
 * How a use fails. `load`: importing or starting the package does. `call`: it throws when some function runs. `opt-in`:
 * only if the user picks a variant that the package itself avoids there. `silent`: nothing throws, but a result differs.
 */
export type Impact = 'load' | 'call' | 'opt-in' | 'silent';

/** How a use fails on the releases that `reachOf` found, which are `among`, and how they get to it. */
export function impactOf(interpreter: Interpreter, query: ReachQuery): { impact: Impact; trace: Trace | undefined } {
  const { site, among: failing, fails, feature } = query;
  const { trace, isAvoided } = waysTo(
    interpreter,
    fails === 'load' ? site.getSourceFile() : containerOf(site),
    failing,
  );
  const isPicked =
    fails !== 'load' &&
    (isInOptInBranch(interpreter, site, failing) ||
      (feature !== undefined && isBehindTestedSetting(interpreter, site, feature.name)));
  if (isAvoided || isPicked) return { impact: 'opt-in', trace };
  if (fails === 'ignore') return { impact: 'silent', trace };
  const isAtLoad = trace?.isAtLoad && (fails === 'load' || surelyRuns(interpreter, site, failing));
  return { impact: isAtLoad ? 'load' : 'call', trace };
}

interface Ways {
  trace: Trace | undefined;
  isAvoided: boolean;
}

const waysBySet = memoized<Node, Map<string, Ways>>(() => new Map());

/** Uses in one function or file often fail on the same releases. */
function waysTo(interpreter: Interpreter, container: Node, failing: ReleaseSet): Ways {
  const known = waysBySet(interpreter, container);
  const key = failing.intervals.map(({ start, end }) => `${start} ${end}`).join();
  let ways = known.get(key);
  if (!ways) {
    const trace = traceTo(interpreter, container, failing);
    known.set(key, (ways = { trace, isAvoided: isOptIn(interpreter, container, failing) }));
  }
  return ways;
}
