import { parseDocument } from 'yaml';
import type { Disk } from '../../project/disk.ts';
import { isObject, valueAt } from '../../project/json-file.ts';
import { resolvePath } from '../../text/paths.ts';
import { runs, runsCheck, type Scripts } from './scripts.ts';

export interface ExistingWorkflow {
  path: string;
  checks: boolean;
  publishes: boolean;
  /** Its name or its trigger says that it is for releases, whatever it does. */
  isForReleases: boolean;
}

/** pkg-pr-new only makes previews. */
const PUBLISH_COMMAND =
  /\b(?:npm|pnpm|yarn|bun|lerna|changeset|vsce|ovsx)(?:@\S+)?\s(?:[^&;|\n]*\s)?(?<!pkg-pr-new\S*\s)publish(?![\w:-])(?![^&;|\n]*--dry-run)|\b(?:semantic-release|release-it|nx release)\b/;
/** Actions and reusable workflows that publish. */
const PUBLISH_ACTION =
  /^changesets\/action|npm-publish|publish-vscode-extension|semantic-release|\/workflows\/[^/]*(?:publish|release)/i;

/** What the GitHub workflows in `folder` do. `scripts` are those of the package, which their steps may call. */
export function readWorkflows(folder: string, scripts: Scripts, disk: Disk): ExistingWorkflow[] {
  if (!disk.isDirectory(folder)) return [];
  const { files, links } = disk.list(folder);
  const names = [...files, ...links].filter((name) => /\.ya?ml$/.test(name));
  return names.toSorted().map((name) => {
    const path = resolvePath(folder, name);
    const workflow = parseOrNothing(disk.read(path) ?? '');
    const jobs = valuesOf(valueAt(workflow, ['jobs']));
    const steps = [...jobs, ...jobs.flatMap((job) => valuesOf(valueAt(job, ['steps'])))];
    const textsAt = (...key: string[]): string[] =>
      steps.map((step) => valueAt(step, key)).filter((value) => typeof value === 'string');
    // The second is the command that changesets/action runs.
    const commands = [...textsAt('run'), ...textsAt('with', 'publish')];
    const triggers = valueAt(workflow, ['on']);
    return {
      path,
      checks: commands.some((command) => runsCheck(command, scripts)),
      publishes:
        commands.some((command) => runs(PUBLISH_COMMAND, command, scripts)) ||
        textsAt('uses').some((action) => PUBLISH_ACTION.test(action)),
      isForReleases:
        /release|publish/i.test(name) ||
        (isObject(triggers) ? Object.keys(triggers) : [triggers].flat()).includes('release'),
    };
  });
}

/** GitHub does not run a workflow that it cannot parse. */
function parseOrNothing(text: string): unknown {
  try {
    const document = parseDocument(text, { logLevel: 'silent' });
    return document.errors.length === 0 ? document.toJS() : undefined;
  } catch {
    return undefined;
  }
}

function valuesOf(value: unknown): unknown[] {
  return value instanceof Object ? Object.values(value) : [];
}
