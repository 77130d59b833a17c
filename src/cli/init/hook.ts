export const CHECK = 'sdkcheck --strict';

/** These also run on install, where sdkcheck has no business. */
const RUN_ON_INSTALL = new Set(['prepare', 'prepublish']);
/** It runs after the files are packed, and often removes the build, so the check goes before what it holds. */
const CLEAN_UP = 'postpack';

export interface Hook {
  /** The script that runs the check. */
  script: string;
  /** The new text of each script that changes; `undefined` removes one. Empty when the hook is in place. */
  changes: Map<string, string | undefined>;
}

/** Puts the check in the first script of `lifecycle` that is sure to run after whichever one builds. */
export function planHook(scripts: Readonly<Record<string, string>>, lifecycle: readonly string[]): Hook {
  const builds = (name: string): boolean => name !== CLEAN_UP && Boolean(withoutCheck(scripts[name]));
  const late = lifecycle.slice(Math.max(lifecycle.findLastIndex(builds), 0));
  const present = late.find((name) => runsCheck(name, scripts));
  if (present) return { script: present, changes: new Map() };

  const script = late.find((name) => !RUN_ON_INSTALL.has(name)) ?? CLEAN_UP;
  const changes = new Map<string, string | undefined>();
  const existing = scripts[script]?.trim();
  const steps = existing ? [enclosed(existing), CHECK] : [CHECK];
  changes.set(script, (script === CLEAN_UP ? steps.reverse() : steps).join(' && '));
  // A hook from before the build moved to a later script would now check stale files.
  for (const name of lifecycle.slice(0, lifecycle.indexOf(script))) {
    if (withoutCheck(scripts[name]) !== scripts[name]) changes.set(name, withoutCheck(scripts[name]) || undefined);
  }
  return { script, changes };
}

function withoutCheck(script: string | undefined): string | undefined {
  return script === CHECK ? '' : script?.replace(new RegExp(` && ${CHECK}$`), '');
}

/** Whether a script checks, by itself or through others that it runs. */
function runsCheck(name: string, scripts: Readonly<Record<string, string>>, seen = new Set<string>()): boolean {
  const text = Object.hasOwn(scripts, name) && !seen.has(name) ? scripts[name] : undefined;
  if (text === undefined) return false;
  seen.add(name);
  const direct =
    /(?:^|[&;|(]|\b(?:npx|exec|pnpm|yarn)\s(?:-\S*\s)*)\s*sdkcheck(?!\S|\s+(?:min|test|explain|changelog)\b)/;
  const called = [...text.matchAll(/\b(?:npm|pnpm|yarn)\s+(?:run(?:-script)?\s+)?([\w:.-]+)/g)];
  return direct.test(text) || called.some(([, other = '']) => runsCheck(other, scripts, seen));
}

/** Joined as it is, such a script could skip the check, hide its failure, or run it in another folder. */
function enclosed(script: string): string {
  // A comment would swallow the closing parenthesis, unless a line end comes first.
  if (/(?:^|\s)#/.test(script)) return `(${script}\n)`;
  return /[;|\n]|(?<![&>])&(?!&)|\b(?:cd|pushd|exit|exec)\b/.test(script) ? `(${script})` : script;
}
