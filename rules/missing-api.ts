import { defineRule } from '../src/rule/index.ts';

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
        context.need({ ...failure, feature: needed, containers, name, origin: use.name });
      }
    },
  },
});
