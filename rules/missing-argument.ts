import { defineRule, SyntaxKind as K, type ArgumentUse, type FileContext, type Node } from '../src/rule/index.ts';

/** A parameter, an option, a value or an event that came later than the function that takes it, or went earlier. */
export const missingArgument = defineRule({
  name: 'missing-argument',
  // A bundled core-js tries each argument out, to learn whether it must supply it.
  appliesTo: ({ file }) => !file.text.includes('__core-js_shared__'),
  arguments: {
    in: (feature, context) => context.lacks(feature),
    report(use, context) {
      const { feature, at, call, when, probable, containers } = use;
      const { kind, when: trigger } = feature.data;
      const isRemoved =
        feature.available.has(context.promised.first ?? 0) && feature.available.intervals.at(-1)?.end !== Infinity;
      if (
        isForOtherSystem(use, context) ||
        isAlsoSetByHand(use, context) ||
        isPassedOn(use, context) ||
        (isRemoved && isOnRequest(use, context))
      )
        return;
      // An unknown key or event is ignored, which no `catch` hears of, unless its job was to prevent a throw.
      const isIgnored = kind === 'event' || (trigger?.key !== undefined && !/^(throw|force$)/.test(trigger.key));
      context.need({
        feature,
        at,
        site: call,
        containers,
        lacking: when.minus(feature.available),
        fails: isIgnored ? 'ignore' : 'throw',
        name: probable ? 'probableUse' : kind === 'parameter' || isRemoved ? undefined : 'optionTooNew',
      });
    },
  },
});

/** What only Linux lacks is no fault of code that picks by system, or that something unseen may pick. */
function isForOtherSystem({ feature }: ArgumentUse, { file, named }: FileContext): boolean {
  return feature.data.title?.startsWith('On Linux') === true && (!file.isLoaded || named('darwin').length > 0);
}

/** `super(message, { cause }); this.cause = cause` makes up for the releases that ignore the option. */
function isAlsoSetByHand({ feature, call }: ArgumentUse, context: FileContext): boolean {
  const key = feature.data.when?.key;
  let block: Node = call;
  while (block.parent && block.kind !== K.Block) block = block.parent;
  const after = block.kind === K.Block && key === 'cause' ? context.file.text.slice(call.end, block.end) : '';
  return /\.cause\s*(\?\?|\|\|)?=[^=]|defineProperty\([^)]*cause/.test(after);
}

/** In `controller.abort(signal.reason)`, a release that takes no reason has none to pass on. */
function isPassedOn({ feature, at }: ArgumentUse, context: FileContext): boolean {
  const name = /\((\w+)\)$/.exec(feature.id)?.[1];
  return (
    feature.data.kind === 'option' && at.kind === K.PropertyAccessExpression && context.text(at).endsWith(`.${name}`)
  );
}

/** In `case 'md4': createHash('md4')`, it is the caller who asks for what is gone. */
function isOnRequest({ at, call }: ArgumentUse, context: FileContext): boolean {
  const value = context.constant(at);
  for (let outer: Node = call; typeof value === 'string' && outer.parent; outer = outer.parent) {
    const test =
      outer.kind === K.CaseClause || outer.kind === K.IfStatement
        ? (outer as Node & { expression: Node }).expression
        : undefined;
    if (test && test.end <= call.pos && context.text(test).includes(value)) return true;
  }
  return false;
}
