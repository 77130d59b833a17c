import { defineRule } from '../src/rule/index.ts';

/** A parameter, an option, a value or an event that came later than the function that takes it. */
export const missingArgument = defineRule({
  name: 'missing-argument',
  // A bundled core-js tries each argument out, to learn whether it must supply it.
  appliesTo: ({ file }) => !file.text.includes('__core-js_shared__'),
  arguments: {
    in: (feature, context) => context.lacks(feature),
    report({ feature, at, call, when, probable, containers }, context) {
      const { kind, when: trigger } = feature.data;
      // What only Linux lacks is no fault of code that picks by platform.
      if (feature.data.title?.startsWith('On Linux') && context.named('darwin').length > 0) return;
      // An unknown key or event is ignored, which no `catch` hears of, unless its job was to prevent a throw.
      const isIgnored = kind === 'event' || (trigger?.key !== undefined && !/^(throw|force$)/.test(trigger.key));
      const isRemoved =
        feature.available.has(context.promised.first ?? 0) && feature.available.intervals.at(-1)?.end !== Infinity;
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
