import { runsCheck, type Scripts } from './scripts.ts';

/** Any form of the check that `planHook` has appended. */
const APPENDED_CHECK = /(?:^| && )(?:yarn run -T )?sdkcheck --strict(?: package\.json)?$/;

/** These also run on install, where the check should not. */
const RUN_ON_INSTALL = new Set(['prepare', 'prepublish']);
/** It runs after the files are packed, and often removes the build, so the check goes before what it holds. */
const CLEAN_UP = 'postpack';

export interface Hook {
  /** The script that runs the check. */
  script: string;
  /** The new text of each script that changes; `undefined` removes one. Empty when the hook is in place. */
  changes: Map<string, string | undefined>;
}

/** Puts `check` in the first script of `lifecycle` that is sure to run after whichever one builds. */
export function planHook(scripts: Scripts, lifecycle: readonly string[], check: string): Hook {
  const builds = (name: string): boolean => name !== CLEAN_UP && Boolean(withoutCheck(scripts[name]));
  const late = lifecycle.slice(Math.max(lifecycle.findLastIndex(builds), 0));
  const present = late.find((name) => runsCheck(scripts[name], scripts));
  if (present) return { script: present, changes: new Map() };

  const script = late.find((name) => !RUN_ON_INSTALL.has(name)) ?? CLEAN_UP;
  const changes = new Map<string, string | undefined>();
  const existing = scripts[script]?.trim();
  const steps = existing ? [parenthesized(existing), check] : [check];
  changes.set(script, (script === CLEAN_UP ? steps.reverse() : steps).join(' && '));
  // A hook from before the build moved to a later script would now check stale files.
  for (const name of lifecycle.slice(0, lifecycle.indexOf(script))) {
    if (withoutCheck(scripts[name]) !== scripts[name]) changes.set(name, withoutCheck(scripts[name]) || undefined);
  }
  return { script, changes };
}

export function withoutCheck(script: string | undefined): string | undefined {
  return script?.replace(APPENDED_CHECK, '');
}

/** Joined as it is, such a script could skip the check, hide its failure, or run it in another folder. */
function parenthesized(script: string): string {
  // A comment would swallow the closing parenthesis, unless a line end comes first.
  if (/(?:^|\s)#/.test(script)) return `(${script}\n)`;
  return /[;|\n]|(?<![&>])&(?!&)|\b(?:cd|pushd|exit|exec)\b/.test(script) ? `(${script})` : script;
}
