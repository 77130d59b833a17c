import type { Node } from 'typescript/ast';
import { recoveryBy, rejectionHandlers, triesAround } from '../../analysis/control-flow/recovery.ts';
import { bundledModuleOf } from '../../analysis/program/bundles.ts';
import type { Load } from '../../analysis/program/loads.ts';
import { callersOf } from '../../analysis/reach/callers.ts';
import { K } from '../../analysis/syntax/kinds.ts';
import { containerOf, isAsync, isGenerator, wrapped } from '../../analysis/syntax/nodes.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import { memoized, type Interpreter } from '../../analysis/values/interpreter.ts';
import { releasesWhere } from '../../analysis/values/value.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { usesOfFunction, type FunctionUse } from './calls.ts';
import { certaintyIn, runsCallback } from './certainty.ts';
import type { Trigger } from '../model.ts';

/** A failure on its way out: at a site, out of a function or a file, or, with neither, out of the module. */
type Step = Trigger & { site?: Node; container?: Node };

const START: Trigger = { releases: ReleaseSet.all, isProbable: false, rejects: false };
/** Past this many steps, the triggers that were found have to do. */
const MOST_STEPS = 2000;

/** What makes a site run. `rejects`: it fails by a rejected promise, as `import()` does. */
export function triggersOfSite(interpreter: Interpreter, site: Node, rejects: boolean): Trigger[] {
  return search(interpreter, [{ ...START, site, rejects }]);
}

/** What makes a file load. */
export const triggersOfFile: (interpreter: Interpreter, file: Node) => Trigger[] = memoized(
  (interpreter, container: Node) => search(interpreter, [{ ...START, container }]),
);

/** What makes a function be called, given one of its uses. */
export function triggersOfUse(interpreter: Interpreter, use: FunctionUse, rejects: boolean): Trigger[] {
  return search(interpreter, [stepTo(use, { ...START, rejects })]);
}

/** The releases on which a `require` of a computed specifier surely asks for this one. */
export function surelyChosenOn(interpreter: Interpreter, { choice, specifier }: Load): ReleaseSet {
  if (!choice) return ReleaseSet.all;
  const value = evaluate(interpreter.root, choice);
  return releasesWhere(value, (atom) => atom.kind !== 'constant' || atom.value !== specifier).complement();
}

export function triggerKey({ call, isProbable, rejects }: Trigger): string {
  return JSON.stringify([call, isProbable, rejects]);
}

/** Searches backwards, depth first. It ends early once loading alone is known to get there on every release. */
function search(interpreter: Interpreter, stack: Step[]): Trigger[] {
  const found = new Map<string, Trigger>();
  const seen = new Map<Node, Map<string, ReleaseSet>>();
  let open = interpreter.promised;
  for (let count = 0; stack.length > 0 && !open.isEmpty && count < MOST_STEPS; count++) {
    const { site, container, ...trigger } = stack.pop() as Step;
    const releases = trigger.releases.intersect(open);
    if (releases.isEmpty) continue;
    const key = triggerKey(trigger);
    if (site) stack.push(...outOfContainer(interpreter, site, { ...trigger, releases }));
    else if (container) {
      const states = seen.get(container) ?? new Map<string, ReleaseSet>();
      const before = states.get(key) ?? ReleaseSet.none;
      if (releases.isSubsetOf(before)) continue;
      seen.set(container, states.set(key, before.union(releases)));
      stack.push(...toCallers(interpreter, container, { ...trigger, releases }).reverse());
    } else {
      found.set(key, { ...trigger, releases: releases.union(found.get(key)?.releases ?? ReleaseSet.none) });
      if (!trigger.call && !trigger.isProbable) open = open.minus(releases);
    }
  }
  return [...found.values()];
}

/** Follows a failure from a site to the edge of its function or file. */
function outOfContainer(interpreter: Interpreter, site: Node, arriving: Trigger): Step[] {
  const container = containerOf(site);
  if (isGenerator(container)) return [];
  if (site.kind === K.ImportDeclaration || site.kind === K.ExportDeclaration) return [{ ...arriving, container }];
  let { releases, isProbable, rejects } = arriving;
  const handlers: Node[] = [];
  if (rejects) {
    const chain = rejectionHandlers(interpreter, site);
    const { kind } = wrapped(chain.end).parent;
    handlers.push(...chain.handlers);
    if (kind === K.AwaitExpression) rejects = false;
    // A promise that is stored or passed on may be given a handler there.
    else if (kind !== K.ReturnStatement && kind !== K.ArrowFunction) isProbable = true;
  }
  if (!rejects) handlers.push(...triesAround(site).map(({ catchClause }) => catchClause as Node));
  for (const handler of handlers) releases = releases.minus(recoveryBy(interpreter, handler));

  if (releases.isEmpty) return [];
  const { sure, probable } = certaintyIn(interpreter, site);
  const step = { container, rejects: container.kind !== K.SourceFile && (rejects || isAsync(container)) };
  return [
    { ...step, isProbable: true, releases: releases.intersect(probable) },
    { ...step, isProbable, releases: releases.intersect(sure) },
  ];
}

const usesOf = memoized(usesOfFunction);

function toCallers(interpreter: Interpreter, container: Node, leaving: Trigger): Step[] {
  const isFile = container.kind === K.SourceFile;
  if (!isFile && !bundledModuleOf(container)) return usesOf(interpreter, container).map((use) => stepTo(use, leaving));

  const { code } = interpreter;
  const loaders = isFile ? code.loadersOf(code.sourceOf(container)) : [];
  const computed = loaders.map(({ load }) => load).filter(({ choice }) => choice);
  const steps: Step[] = [];
  for (const { site, when, how } of callersOf(interpreter, container)) {
    if (how === 'later') continue;
    const load = computed.find((each) => each.site === site);
    const releases = leaving.releases
      .intersect(when)
      .intersect(load ? surelyChosenOn(interpreter, load) : ReleaseSet.all);
    steps.push({ ...leaving, site, releases, rejects: how === 'promise' });
  }
  return steps;
}

function stepTo(use: FunctionUse, leaving: Trigger): Step {
  const releases = leaving.releases.intersect(use.releases);
  if ('exported' in use) return { ...leaving, releases, call: use.exported };
  const { call, isCallback = false, rejects = false } = use;
  // The promises that `list.map(async ...)` makes are not followed.
  if (isCallback && leaving.rejects) return { ...leaving, releases: ReleaseSet.none };
  return {
    site: call,
    releases,
    isProbable: leaving.isProbable || (isCallback && !runsCallback(call)),
    rejects: leaving.rejects || rejects,
  };
}
