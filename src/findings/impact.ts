import type { Node } from 'typescript/ast';
import type { PackageCode } from '../analysis/program/package-code.ts';
import { impactOf, type Impact } from '../analysis/reach/impact.ts';
import type { ReachQuery } from '../analysis/reach/reach.ts';
import { callText, surelyRuns, type Step } from '../analysis/reach/trace.ts';
import { is, isFunction, isInvocation, K } from '../analysis/syntax/kinds.ts';
import { containerOf } from '../analysis/syntax/nodes.ts';
import { spanOf } from '../analysis/syntax/tree.ts';
import type { Interpreter } from '../analysis/values/interpreter.ts';
import type { Severity } from '../project/index.ts';
import type { Span } from '../text/lines.ts';
import { relativePath } from '../text/paths.ts';

export type { Impact };

/** How a finding fails, in words, and the way to it. */
export interface Consequence {
  impact: Impact;
  /** A sentence, such as "Importing the package fails on 14.0.0." */
  effect?: string;
  /** The steps from an entry point, without the use itself. */
  trace?: readonly { file: string; span: Span; message: string }[];
}

/** The gravest first. */
export const IMPACTS: readonly Impact[] = ['load', 'call', 'silent', 'opt-in'];

/** Whether the package still loads and throws nothing, unless a user picks the variant. */
export function isMild(impact: Impact | undefined): boolean {
  return impact === 'opt-in' || impact === 'silent';
}

/** Of two findings about one place, as from two targets or from a source and its output, the one that fails worse. */
export function isGraver(a: { consequence?: Consequence }, b: { consequence?: Consequence }): boolean {
  const rank = ({ consequence }: typeof a): number => IMPACTS.indexOf(consequence?.impact ?? 'call');
  return rank(a) < rank(b);
}

export function severityFor(usual: Severity, impact: Impact | undefined): Severity {
  return usual === 'error' && isMild(impact) ? 'warning' : usual;
}

/**
 * The impact of a use on the releases that fail, in words. `witness` is one of them. What has no place in the code, such
 * as a field of the manifest, is given only by how it `fails`.
 */
export function consequenceOf(
  interpreter: Interpreter,
  use: ReachQuery | ReachQuery['fails'] | undefined,
  witness: string,
  directory: string,
): Consequence {
  if (typeof use !== 'object') return { impact: use === 'ignore' ? 'silent' : 'load' };
  const { code } = interpreter;
  const { impact, trace } = impactOf(interpreter, use);
  const container = use.fails === 'load' ? use.site.getSourceFile() : containerOf(use.site);
  const pathOf = (node: Node): string => code.sourceOf(node).file.path;
  const nameOf = (node: Node): string | undefined =>
    is(node, K.SourceFile) ? relativePath(directory, pathOf(node)) : callText(node);
  const steps = trace?.steps ?? [];
  const effects: Record<Impact, () => string> = {
    load: () => `${trace ? entering(code, trace.entry, nameOf(trace.entry)) : 'Loading'} fails on ${witness}.`,
    call: () => {
      const isSure = use.fails === 'load' || surelyRuns(interpreter, use.site, use.among);
      return throwing(witness, container, isSure, steps, nameOf);
    },
    silent: () => `Nothing throws here on ${witness}, but the result differs.`,
    'opt-in': () => `Fails on ${witness} only if a user picks this variant, which the package itself avoids there.`,
  };
  return {
    impact,
    effect: effects[impact](),
    trace: steps.map((step) => ({
      file: pathOf(step.at),
      span: headOf(step.at),
      message: stepMessage(step, nameOf(step.to)),
    })),
  };
}

/** Names the outermost function whose call surely fails, or else the nearest one that has a name. */
function throwing(
  witness: string,
  container: Node,
  isSure: boolean,
  steps: readonly Step[],
  nameOf: (node: Node) => string | undefined,
): string {
  const outwards = [
    container,
    ...steps.toReversed().flatMap(({ kind, at }) => (kind === 'exports' ? [] : [containerOf(at)])),
  ];
  const sureSteps = steps.length - 1 - steps.findLastIndex((step) => !step.isSure);
  const sure = isSure ? outwards.slice(0, sureSteps + 1).filter(nameOf) : [];
  const subject =
    sure.findLast((node) => !is(node, K.SourceFile)) ??
    sure[0] ??
    outwards.find((node) => node.parent && callText(node));
  if (!subject) return `Throws on ${witness} when this code runs.`;
  const event = is(subject, K.SourceFile) ? 'loaded' : 'called';
  return `${sure.length > 0 ? 'Throws' : 'Can throw'} on ${witness} when ${nameOf(subject)} is ${event}.`;
}

/** What a user does to load an entry point. */
function entering(code: PackageCode, entry: Node, name = ''): string {
  const { path } = code.sourceOf(entry).file;
  const { entries } = code.layout;
  const ways = entries.filter(({ file, isMatched }) => file === path && !isMatched).map(({ via }) => via);
  const isOnlyExport = entries.every(({ file, via }) => via !== 'exports' || file === path);
  if (ways.includes('main') || (ways.includes('exports') && isOnlyExport)) return 'Importing the package';
  if (ways.includes('script')) return 'Installing the package';
  return `${ways.includes('bin') ? 'Starting' : 'Importing'} ${name}`;
}

function stepMessage({ kind }: Step, name = 'a function'): string {
  return { loads: `Loads ${name}.`, exports: `Exports ${name}.`, calls: `Calls ${name}.`, passes: `Uses ${name}.` }[
    kind
  ];
}

/** A call without its arguments and a function without its body, which may be long. */
function headOf(node: Node): Span {
  const { start, end } = spanOf(node);
  if (isFunction(node)) return { start, end: Math.max(node.parameters.pos, start + 1) };
  return isInvocation(node) && end - start > 80 ? { start, end: node.expression.end } : { start, end };
}
