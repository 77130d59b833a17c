import { checkCommand, commands, commonFlags } from './command-table.ts';
import type { Command, Flag } from './command.ts';

/** The help of the default command is also the overview. */
export function helpFor(command: Command): string {
  const flags = Object.entries({ ...command.flags, ...commonFlags });
  const flagTable = `Flags:\n${table(flags.map(([name, flag]) => [spell(name, flag), flag.summary]))}`;
  if (command !== checkCommand) {
    const synopsis = usage(command).replace(/(?= \[-- )|$/, ' [flags]');
    return [`${command.summary}.`, command.details, `Usage: ${synopsis}`, flagTable].filter(Boolean).join('\n\n');
  }
  return [
    'Checks that a package runs on every SDK version that its manifest promises.\n',
    `Usage:\n${table(commands.map((each) => [usage(each), each.summary]))}`,
    flagTable,
    'Exit status: 0 passed, 1 findings that fail, 2 could not check.\n' +
      'sdkcheck COMMAND --help lists the flags of a command.\n',
  ].join('\n');
}

function usage(command: Command): string {
  return ['sdkcheck', command === checkCommand ? '' : command.name, command.operands].filter(Boolean).join(' ');
}

function spell(name: string, { short, value }: Flag): string {
  const operand = typeof value === 'object' ? value.join('|') : value;
  return `${short ? `-${short}, ` : ''}--${name}${operand ? ` ${operand}` : ''}`;
}

function table(rows: readonly [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}
