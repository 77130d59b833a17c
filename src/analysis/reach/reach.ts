// This folder works out which releases get to a node across functions and files, through callers, importers,
// handlers and polyfills. It knows no rule and no message.
import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { is, isFunction, K } from '../syntax/kinds.ts';
import { containerOf, isAsync, isGenerator, wrapped } from '../syntax/nodes.ts';
import { callersOf, type Caller } from './callers.ts';
import { intendedFor } from './declared.ts';
import { gateOf } from '../control-flow/gates.ts';
import { installsOf, orderOf, type Install } from './polyfills.ts';
import { onlyLogs, recoveryBy, rejectionHandlers, triesAround } from '../control-flow/recovery.ts';

export interface ReachQuery {
  site: Node;
  /** The releases in question. */
  among: ReleaseSet;
  /**
   * How the site fails on them, so that a handler can cover it. `load`: with its whole file, before any of it runs.
   * `ignore`: it does the wrong thing and throws nothing. `exit`: a process ends, which no `catch` sees.
   */
  fails: 'throw' | 'reject' | 'load' | 'ignore' | 'exit';
  /** What it lacks there, so that a polyfill can supply it. */
  feature?: Feature;
}

/** The releases that can get to a site with no guard, handler or polyfill to cover its failure. */
export function reachOf(interpreter: Interpreter, query: ReachQuery): ReleaseSet {
  const { site, fails, feature } = query;
  const installs = feature ? installsOf(interpreter, feature) : NO_INSTALLS;
  const start = { site, releases: query.among, error: ERRORS[fails], calls: 0, isDeferred: false };
  let releases = walk(interpreter, installs, start, fails === 'load' ? site.getSourceFile() : undefined);
  if (fails === 'load') return releases;
  // Wherever a function is called from, it exists only where the code around it has run.
  for (let inner = containerOf(site); inner.parent && !releases.isEmpty; inner = containerOf(inner)) {
    releases = walk(interpreter, installs, { site: inner, releases, error: 'none', calls: 0, isDeferred: false });
  }
  return releases;
}

const NO_INSTALLS: ReadonlyMap<Node, readonly Install[]> = new Map();
const ERRORS = { throw: 'thrown', load: 'thrown', reject: 'rejected', ignore: 'none', exit: 'none' } as const;

/** A `try` further up the stack than this is general error handling. */
const MOST_CALLS_COVERED = 2;
/** Past this many, what is still open is taken to be reached. */
const MOST_VISITS = 3000;

/** A failure as it propagates outwards, at a site in some function or file. */
interface Visit {
  site: Node;
  releases: ReleaseSet;
  error: 'thrown' | 'rejected' | 'none';
  calls: number;
  /** The function is passed on and called later, after every module has loaded. */
  isDeferred: boolean;
}

/** Searches the callers, depth first, for an entry point. Most code has one close by. */
function walk(
  interpreter: Interpreter,
  installs: ReadonlyMap<Node, readonly Install[]>,
  start: Visit,
  from?: Node,
): ReleaseSet {
  let open = start.releases;
  let stopped = ReleaseSet.none;
  const seen = new Map<Node, Map<string, ReleaseSet>>();
  const stack: { visit: Visit; callers: Iterator<Caller> }[] = [];
  const narrow = (visit: Visit, releases: ReleaseSet): Visit => {
    stopped = stopped.union(visit.releases.minus(releases));
    return { ...visit, releases: visit.releases.intersect(releases) };
  };
  const enter = (arriving: Visit, container: Node): void => {
    const visit = leaving(narrow(arriving, runnable(interpreter, container)), container);
    const states = seen.get(container) ?? new Map<string, ReleaseSet>();
    const state = `${visit.error} ${visit.error === 'none' ? 0 : visit.calls} ${visit.isDeferred}`;
    const before = states.get(state) ?? ReleaseSet.none;
    if (visit.releases.isSubsetOf(before)) return;
    seen.set(container, states.set(state, before.union(visit.releases)));
    stack.push({ visit, callers: callersOf(interpreter, container)[Symbol.iterator]() });
  };
  const arrive = (arriving: Visit): void => {
    const container = containerOf(arriving.site);
    const { error, covered } = handled(interpreter, arriving);
    const passing = gateOf(interpreter.root, arriving.site)
      .minus(covered)
      .minus(installed(installs.get(container), arriving));
    enter({ ...narrow(arriving, passing), error }, container);
  };

  if (from) enter(start, from);
  else arrive(start);
  for (let visits = 0; stack.length > 0 && !open.isEmpty; visits++) {
    if (visits > MOST_VISITS) return start.releases;
    const { visit, callers } = stack.at(-1) as (typeof stack)[number];
    const next = visit.releases.overlaps(open) ? callers.next() : undefined;
    if (!next || next.done) {
      stack.pop();
      continue;
    }
    const { site, when, how } = next.value;
    const passing = narrow(visit, site ? when : when.minus(installedByEntries(interpreter, installs, visit.site)));
    if (site) arrive(onwards(passing, site, how));
    else open = open.minus(passing.releases);
  }
  // Functions that only call each other have no way in, but no guard either.
  return start.releases.minus(open.intersect(stopped));
}

function runnable(interpreter: Interpreter, container: Node): ReleaseSet {
  const source = is(container, K.SourceFile) ? interpreter.code.sourceOf(container) : undefined;
  // A bundler may turn a module into CommonJS.
  const isModule =
    source?.format === 'module' && (source.file.build?.compiler !== 'other' || source.file.build.shipsAsIs);
  return intendedFor(interpreter, container).intersect(
    isModule ? interpreter.availableById('modules.esm') : ReleaseSet.all,
  );
}

/** What becomes of an error when it leaves a function. */
function leaving(visit: Visit, container: Node): Visit {
  if (visit.error === 'none' || !isFunction(container))
    return visit.error === 'rejected' ? { ...visit, error: 'none' } : visit;
  if (isGenerator(container)) return { ...visit, error: 'none' };
  return isAsync(container) ? { ...visit, error: 'rejected' } : visit;
}

function onwards(visit: Visit, site: Node, how: Caller['how']): Visit {
  const calls = visit.calls + (how === 'call' ? 1 : 0);
  const isLost = how === 'later' || calls > MOST_CALLS_COVERED || visit.error === 'none';
  const error = isLost ? 'none' : how === 'promise' ? 'rejected' : visit.error;
  return {
    site,
    releases: visit.releases,
    error,
    calls,
    isDeferred: visit.isDeferred || how === 'later' || how === 'promise',
  };
}

/** The releases on which a handler at the site recovers from the failure, and the error that propagates otherwise. */
function handled(
  interpreter: Interpreter,
  { site, error: arriving, calls }: Visit,
): Pick<Visit, 'error'> & { covered: ReleaseSet } {
  let error = arriving;
  const handlers: Node[] = [];
  if (error === 'rejected') {
    const chain = rejectionHandlers(interpreter, site);
    const { kind } = wrapped(chain.end).parent;
    handlers.push(...chain.handlers);
    const isReturned = kind === K.ReturnStatement || kind === K.ArrowFunction;
    error = kind === K.AwaitExpression || kind === K.YieldExpression ? 'thrown' : isReturned ? 'rejected' : 'none';
  }
  if (error === 'thrown') handlers.push(...triesAround(site).map(({ catchClause }) => catchClause as Node));
  const guards = calls > 0 ? handlers.filter((handler) => !onlyLogs(handler)) : handlers;
  return {
    error,
    covered: guards.reduce((set, handler) => set.union(recoveryBy(interpreter, handler)), ReleaseSet.none),
  };
}

function installed(installs: readonly Install[] = [], visit?: Visit): ReleaseSet {
  // A use inside a call or an assignment comes before the end of it, so it is starts that are compared.
  const inTime = installs.filter(({ order }) => !visit || visit.isDeferred || order < orderOf(visit.site));
  return inTime.reduce((set, { when }) => set.union(when), ReleaseSet.none);
}

/** A file that nothing is seen to load is most likely loaded by a computed path, after the entry has run. */
function installedByEntries(
  { code }: Interpreter,
  installs: ReadonlyMap<Node, readonly Install[]>,
  site: Node,
): ReleaseSet {
  if (installs.size === 0 || !code.isOrphan(code.sourceOf(site))) return ReleaseSet.none;
  const entries = code.layout.entries.flatMap(({ file }) => code.sources.get(file) ?? []);
  return installed(entries.flatMap(({ tree }) => installs.get(tree.root) ?? []));
}
