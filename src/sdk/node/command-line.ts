// Reads the flags that a command line gives to Node.js.
import type { Feature } from '../changelog.ts';

/** A word of a command line, and where it starts in the text that was split. */
export interface Word {
  text: string;
  start: number;
}

/** A flag that the changelog lists, as the word spells it. */
export interface FlagUse {
  feature: Feature;
  start: number;
  name: string;
}

export type LookUp = (id: string) => Feature | undefined;

/** Stands in a text for a part that is only known at run time. */
export const UNKNOWN_TEXT = '\0';

const NODE = /(^|[\\/])node(js|\.exe)?$/;
/** Programs that run the rest of their arguments as a command. */
const LAUNCHERS = /(^|\/)(env|cross-env|exec)$/;
const ASSIGNMENT = /^\w+=/;
const NODE_OPTIONS = 'NODE_OPTIONS=';

/** The words of a shell line, with their quotes, and each operator as a word of its own. */
export function shellWords(line: string, offset = 0): Word[] {
  return [...line.matchAll(/[;&|]+|(?:"[^"]*"|'[^']*'|[^\s;&|])+/g)].map((match) => ({
    text: match[0],
    start: offset + match.index,
  }));
}

/** The flags among the arguments of `node`. What follows the script's name belongs to the script. */
export function flagsInArguments(lookUp: LookUp, words: readonly Word[]): FlagUse[] {
  const uses: FlagUse[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = unquoted(words[index] as Word);
    if (!/^--?[^-]/.test(word.text)) break;
    const use = flagIn(lookUp, word, '');
    if (use) uses.push(use);
    if (use?.feature.data.takesValue && !word.text.includes('=')) index++;
  }
  return uses;
}

/** The flags of `execArgv`, which holds no script. */
export function flagsInList(lookUp: LookUp, words: readonly Word[]): FlagUse[] {
  return words.flatMap((word) => flagIn(lookUp, word, '') ?? []);
}

export function flagsInNodeOptions(lookUp: LookUp, words: readonly Word[]): FlagUse[] {
  return words.flatMap((word) => flagIn(lookUp, unquoted(word), NODE_OPTIONS) ?? []);
}

/** The flags in each command of a shell line, but for one that has a fallback: `node --new a.js || node a.js`. */
export function flagsInShell(lookUp: LookUp, words: readonly Word[]): FlagUse[] {
  const uses: FlagUse[] = [];
  let command: Word[] = [];
  for (const word of [...words, { text: ';', start: 0 }]) {
    if (!/^[;&|]+$/.test(word.text)) {
      command.push(word);
      continue;
    }
    if (word.text !== '||') uses.push(...flagsInCommand(lookUp, command));
    command = [];
  }
  return uses;
}

function flagsInCommand(lookUp: LookUp, words: readonly Word[]): FlagUse[] {
  const isPrefix = ({ text }: Word): boolean => LAUNCHERS.test(text) || ASSIGNMENT.test(text) || text === '-S';
  const programAt = words.findIndex((word) => !isPrefix(word));
  const program = words[programAt];
  if (!program) return [];
  const inEnvironment = words
    .slice(0, programAt)
    .filter(({ text }) => text.startsWith(NODE_OPTIONS))
    .map(({ text, start }) => unquoted({ text: text.slice(NODE_OPTIONS.length), start: start + NODE_OPTIONS.length }))
    .flatMap(({ text, start }) => flagsInNodeOptions(lookUp, shellWords(text, start)));
  const isNode = NODE.test(unquoted(program).text);
  return [...inEnvironment, ...(isNode ? flagsInArguments(lookUp, words.slice(programAt + 1)) : [])];
}

function flagIn(lookUp: LookUp, { text, start }: Word, prefix: string): FlagUse | undefined {
  const name = /^--?[a-z][\w.-]*(?==|$)/i.exec(text)?.[0] ?? '';
  // Node.js reads `--expose_gc` as `--expose-gc`.
  const id = name.replaceAll('_', '-');
  const feature = lookUp(prefix + id) ?? lookUp(id);
  return feature?.data.kind === 'flag' ? { feature, start, name } : undefined;
}

function unquoted(word: Word): Word {
  return /^(["']).*\1$/s.test(word.text) ? { text: word.text.slice(1, -1), start: word.start + 1 } : word;
}
