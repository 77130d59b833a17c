import { lstatSync } from 'node:fs';
import { InputError } from '../text/input-error.ts';
import { nearestName } from '../text/nearest.ts';
import { commands } from './command-table.ts';
import type { Command } from './command.ts';

export function unknownFlag(written: string, command: Command, known: readonly string[]): InputError {
  const name = written.replace(/^-+/, '');
  const near = nearestName(name, known);
  const owner = commands.find(({ flags }) => Object.hasOwn(flags, name));
  let hint = `See sdkcheck ${command.name} --help.`;
  if (owner && owner !== command) hint = `It belongs to sdkcheck ${owner.name}.`;
  else if (near) hint = `Did you mean --${near}?`;
  return new InputError({ message: `Unknown flag ${written}. ${hint}` });
}

/** A bare word that is no file may be a command, misspelt or placed after a flag. */
export function refuseMisspeltCommand(word: string): void {
  if (isThere(word)) return;
  const near = nearestName(
    word,
    commands.map(({ name }) => name),
  );
  if (near === word) throw new InputError({ message: `The command comes before its flags: sdkcheck ${word} ...` });
  const hint = near ? `Did you mean sdkcheck ${near}?` : 'See sdkcheck --help.';
  throw new InputError({ message: `"${word}" is neither a command nor a path that exists. ${hint}` });
}

/** A broken link is there too, and the check says what is wrong with it. */
function isThere(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
