import type { CheckOptions, CheckResult } from '../../findings/result.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import type { FrontEnd } from './front-end.ts';

/** sdkcheck's diagnostics, from `check` itself or from the `check` of a session. */
export function sdkcheckFrontEnd(check: (options: CheckOptions) => Promise<CheckResult>): FrontEnd {
  return {
    name: 'sdkcheck',
    async run({ root, files, inPlace, sdk }) {
      const [subject = ''] = files.keys();
      const path = resolvePath(root, subject);
      const overlay = Object.fromEntries([...files].map(([file, text]) => [resolvePath(root, file), text]));
      const result = await check({
        ...(inPlace ? { path, include: [path], overlay } : { path: root }),
        sdk,
        cache: false,
      });

      const rebase = <Item extends { file?: string }>(item: Item): Item =>
        item.file === undefined ? item : { ...item, file: relativePath(root, resolvePath(result.root, item.file)) };
      const diagnostics = result.diagnostics.map((found) => ({
        ...rebase(found),
        related: found.related?.map(rebase),
      }));
      const faults = result.faults.map(rebase);
      if (!inPlace) return { diagnostics, faults };

      // The rest of the package is not under test, unless it kept this file from being checked.
      const checked = result.packages.some((summary) => summary.files > 0);
      return {
        diagnostics: diagnostics.filter(({ file }) => file === subject),
        faults: faults.filter(({ file }) => !checked || file === undefined || files.has(file)),
      };
    },
  };
}
