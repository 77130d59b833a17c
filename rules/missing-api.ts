import { defineRule, type CodeEdit, type FileContext, type Use } from '../src/rule/index.ts';

/** A module, an export, a global or a member that some promised release lacks. */
export const missingApi = defineRule({
  name: 'missing-api',
  uses: {
    in: (feature, context) =>
      context.lacks(feature) ||
      (feature.data.importable !== undefined &&
        !context.promised.isSubsetOf(context.releases(feature.data.importable))),
    report(use, context) {
      const { feature, containers, probable, form } = use;
      const { importable, kind } = feature.data;
      // Whoever uses what every release keeps behind a flag has set that flag, and no floor could help.
      if (feature.available.isEmpty && kind !== 'module' && containers.length > 0) return;
      const isImport = form === 'import' && importable !== undefined && context.file.format === 'module';
      const needed = isImport
        ? { id: feature.id, title: `Importing ${feature.id} by name`, available: context.releases(importable) }
        : feature;
      for (const failure of context.failures(use)) {
        const name = probable ? 'probableUse' : undefined;
        context.need({ ...failure, feature: needed, containers, name, edit: withoutPrefix(use, context) });
      }
    },
  },
});

function withoutPrefix({ feature, name, containers: [builtin] }: Use, context: FileContext): CodeEdit | undefined {
  if (feature.data.kind !== 'language' || !builtin || builtin.data.prefixOnly || context.lacks(builtin))
    return undefined;
  const { start, end } = context.span(name);
  return { title: `Import it as '${builtin.id}'`, start: start + 1, end: end - 1, newText: builtin.id };
}
