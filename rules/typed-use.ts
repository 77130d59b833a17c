import { defineRule, type Rule } from '../src/rule/index.ts';

/** An overload or a default export that some promised release of a library lacks. */
export const typedUse: Rule = defineRule({
  name: 'typed-use',
  file(context) {
    for (const { form, ...use } of context.typedUses()) {
      const isLinked = form === 'imported' && context.file.format === 'module';
      if (form !== 'supplied') context.need({ ...use, fails: isLinked ? 'load' : 'throw' });
    }
  },
});

/** A key, a prop or an override that an older release never asks for. */
export const suppliedMember: Rule = defineRule({
  name: 'supplied-member',
  // Below the finding for the same key as an option of the function that takes it.
  priority: 45,
  file(context) {
    for (const { form, ...use } of context.typedUses())
      if (form === 'supplied') context.need({ ...use, fails: 'ignore', name: 'optionTooNew' });
  },
});

/** A deprecated or experimental key, prop or overload of a library. */
export const typedStatus: Rule = defineRule({
  name: 'typed-status',
  file(context) {
    for (const { status, id, title, detail, at } of context.statusUses()) {
      const parameters = { feature: title, detail };
      context.report({ name: `${status}Use`, at, feature: id, parameters });
    }
  },
});
