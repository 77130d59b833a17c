import { parseArgs } from 'node:util';
import { InputError } from '../text/input-error.ts';
import { checkCommand, commands, commonFlags } from './command-table.ts';
import type { Command, Flag, Given } from './command.ts';

export async function parseCommandLine(argv: readonly string[]): Promise<{ command: Command; given: Given }> {
  const named = commands.find(({ name }) => name === argv[0]);
  const command = named ?? checkCommand;
  const flags = new Map(Object.entries({ ...command.flags, ...commonFlags }));
  const operands: string[] = [];
  const values = new Map<string, string[]>();

  const end = command.takesCommand && argv.includes('--') ? argv.indexOf('--') : argv.length;
  const args = argv.slice(named ? 1 : 0, end);
  for (const token of tokenize(args, flags)) {
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const flag = flags.get(token.name);
    if (!flag) {
      // `-strict` is parsed as six letters, and is better named whole.
      const written = args[token.index]?.split('=')[0] ?? token.rawName;
      throw (await import('./misspelling.ts')).unknownFlag(written, command, [...flags.keys()]);
    }
    // Lenient parsing takes the next flag for the value of this one.
    const value = !token.inlineValue && token.value?.startsWith('--') ? undefined : token.value;
    values.set(token.name, [...(values.get(token.name) ?? []), validValue(token.name, flag, value)]);
  }

  const given: Given = {
    operands,
    rest: argv.slice(end + 1),
    has: (flag) => values.has(flag),
    value: (flag) => values.get(flag)?.at(-1),
    values: (flag) => values.get(flag) ?? [],
  };
  if (given.has('help') || given.has('version')) return { command, given };
  if (!named && operands[0] !== undefined && /^[a-z]+$/i.test(operands[0])) {
    (await import('./misspelling.ts')).refuseMisspeltCommand(operands[0]);
  }
  validate(command, given);
  return { command, given };
}

/** Lenient, so that the wording of each refusal is ours. */
function tokenize(args: string[], flags: ReadonlyMap<string, Flag>) {
  const options = [...flags].map(
    ([name, { value, short }]) => [name, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const,
  );
  return parseArgs({ args, options: Object.fromEntries(options), strict: false, tokens: true }).tokens;
}

function validValue(name: string, { value: wanted }: Flag, value: string | undefined): string {
  if (wanted === undefined) {
    if (value !== undefined) throw new InputError({ message: `--${name} takes no value.` });
    return '';
  }
  const expected = typeof wanted === 'string' ? wanted : `one of ${wanted.join(', ')}`;
  if (!value) throw new InputError({ message: `--${name} needs a value: ${expected}.` });
  if (typeof wanted === 'string' || wanted.includes(value)) return value;
  throw new InputError({ message: `--${name} must be ${expected}, not "${value}".` });
}

function validate({ name, operands, arity: [fewest, most], flags }: Command, given: Given): void {
  const usage = `Usage: sdkcheck ${name} ${operands}`.trimEnd();
  if (given.operands.length < fewest) throw new InputError({ message: `An argument is missing. ${usage}` });
  if (given.operands.length > most) {
    throw new InputError({ message: `Unexpected argument "${given.operands[most]}". ${usage}` });
  }
  for (const [flag, { needs }] of Object.entries(flags)) {
    const any = [needs ?? []].flat();
    if (needs && given.has(flag) && !any.some(given.has))
      throw new InputError({ message: `--${flag} needs --${any.join(' or --')}.` });
  }
}
