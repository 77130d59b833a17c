export type Scripts = Readonly<Record<string, string>>;

/** sdkcheck as a command of its own or behind a launcher such as `npx`, unless a subcommand that is no check follows. */
const CHECK_COMMAND =
  /(?:^|[&;|(\n]|\b(?:npx|bunx|dlx|exec|pnpm|yarn(?:\s+run)?)\s+(?:-\S*\s+)*|node_modules\/\.bin\/)\s*sdkcheck(?:@\S+)?(?![^\s;&|)]|\s+(?:min|test|explain|changelog|init|lsp|verify|--help|--version)\b)/;
const SCRIPT_CALL = /\b(?:npm|pnpm|yarn)\s+(?:-\S+\s+)*(?:run(?:-script)?\s+(?:-\S+\s+)*)?([\w:.-]+)/g;

/** Whether a shell command runs the check, by itself or through the `scripts` that it calls. */
export function runsCheck(command: string | undefined, scripts: Scripts): boolean {
  return runs(CHECK_COMMAND, command, scripts);
}

/** Whether `pattern` matches a shell command, or one of the `scripts` that it calls. Comments do not count. */
export function runs(pattern: RegExp, command: string | undefined, scripts: Scripts): boolean {
  const commands = new Set([command ?? '']);
  for (const each of commands) {
    const code = each.replace(/("(?:\\.|[^"\\])*"|'[^']*')|(?<!\S)#.*/g, '$1');
    if (pattern.test(code)) return true;
    for (const [, name = ''] of code.matchAll(SCRIPT_CALL)) {
      if (Object.hasOwn(scripts, name)) commands.add(scripts[name] ?? '');
    }
  }
  return false;
}
