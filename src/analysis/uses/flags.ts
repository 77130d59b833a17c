import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import {
  flagsInArguments,
  flagsInList,
  flagsInNodeOptions,
  flagsInShell,
  shellWords,
  type FlagUse,
  type LookUp,
  type Word,
} from '../../sdk/node/command-line.ts';
import type { Span } from '../../text/lines.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import type { Source } from '../program/source.ts';
import { sinksOf } from '../reach/flow.ts';
import { reachOf } from '../reach/reach.ts';
import { definitionsOf, type Definition } from '../syntax/definitions.ts';
import { is, isAccess, K, type Invocation } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  assignmentTo,
  calleeName,
  invocationOf,
  invocationTaking,
  keyOf,
  memberName,
  nameOf,
  stringOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { spanOf, textOf, type Tree } from '../syntax/tree.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { isNodeBinary, piecesOf, SEPARATOR, type Piece } from './command-text.ts';

/** A flag that the code gives to Node.js, and the promised releases that refuse it. */
export interface RefusedFlag {
  feature: Feature;
  at: Span & { file: string };
  /** The code that hands it over. */
  site: Node;
  lacking: ReleaseSet;
  fails: 'throw' | 'exit';
}

/** A place that hands flags to Node.js. */
interface Handover {
  site: Node;
  values: readonly Node[];
  read(lookUp: LookUp, text: string): FlagUse[];
}

const asArguments: Handover['read'] = (lookUp, text) => flagsInArguments(lookUp, listWords(text));
const asList: Handover['read'] = (lookUp, text) => flagsInList(lookUp, listWords(text));
const asNodeOptions: Handover['read'] = (lookUp, text) => flagsInNodeOptions(lookUp, lineWords(text));
const asShell: Handover['read'] = (lookUp, text) => flagsInShell(lookUp, lineWords(text));

const SHELL_FUNCTIONS = ['exec', 'execSync', 'execaCommand', 'execaCommandSync'];
const SHELL_MODULES = ['child_process', 'node:child_process', 'execa', 'shelljs'];
const SPAWNS = /spawn|exec|fork|run|^\$$/i;
/** These throw in the caller when the flag is refused. With any other, only the child fails. */
const THROWS = /^(exec(File)?Sync|execa\w*Sync|Worker)$/;

export function refusedFlags(interpreter: Interpreter, { tree }: Source): RefusedFlag[] {
  return [...byKey(tree), ...byProgram(interpreter, tree), ...byShell(tree)].flatMap(({ site, values, read }) => {
    const pieces = values.flatMap((value) => {
      const own = piecesOf(interpreter, value);
      return own[0] ? [...own, { ...own[0], text: SEPARATOR }] : [];
    });
    return read((id) => interpreter.sdk.changelog.get(id), pieces.map(({ text }) => text).join('')).flatMap((use) => {
      const { node, when } = pieceAt(pieces, use.start);
      let lacking = interpreter.promised.intersect(when).minus(interpreter.available(use.feature));
      if (!lacking.isEmpty) lacking = reachOf(interpreter, { site: node, among: lacking, fails: 'ignore' });
      if (lacking.isEmpty) return [];
      const file = interpreter.code.sourceOf(node).file.path;
      return {
        feature: use.feature,
        at: { ...spanOfFlag(node, use.name), file },
        site,
        lacking,
        fails: failureAt(site),
      };
    });
  });
}

/** `execArgv` and `NODE_OPTIONS` mean the same to whatever is given them: `fork`, `Worker`, or a pool of either. */
function byKey(tree: Tree): Handover[] {
  const given = (key: string, read: Handover['read']): Handover[] =>
    definitionsOf(tree, key).flatMap((definition) => {
      const value = definition.value ?? assignmentTo(definition.site)?.right;
      return value && !isForOtherProgram(definition) ? { site: definition.site, values: [value], read } : [];
    });
  const pushed = tree.named('execArgv').flatMap((name): Handover[] => {
    const { parent } = accessNamedBy(name) ?? name;
    const call =
      isAccess(parent) && /^(push|unshift)$/.test(memberName(parent) ?? '') ? invocationOf(parent) : undefined;
    return call && accessNamedBy(name) ? [{ site: call, values: argumentsOf(call), read: asList }] : [];
  });
  return [...given('execArgv', asList), ...given('NODE_OPTIONS', asNodeOptions), ...pushed];
}

function isForOtherProgram({ owner }: Definition): boolean {
  const properties = is(owner, K.ObjectLiteralExpression) ? owner.properties : [];
  return properties.some((each) => keyOf(nameOf(each)) === 'execPath' && !textOf(each).includes('process.execPath'));
}

/** A call with Node.js as its first argument and a list as its second, whichever function starts the process. */
function byProgram(interpreter: Interpreter, tree: Tree): Handover[] {
  const binaries = [
    ...['execPath', 'argv0'].flatMap((key) => tree.named(key).map((name) => accessNamedBy(name) ?? name)),
    ...tree.named('argv').flatMap((name) => accessNamedBy(name)?.parent ?? []),
  ].filter(isNodeBinary);
  const programs = [
    ...binaries,
    ...binaries.filter(isAccess).flatMap((binary) => [...sinksOf(interpreter.sketch, binary)].map(({ node }) => node)),
    ...(tree.mentions('node') && /\(\s*['"`]node['"`]\s*,/.test(tree.text)
      ? tree.named('node').filter((name) => stringOf(name) !== undefined)
      : []),
  ];
  return [...new Set(programs)].flatMap((program) => {
    const call = invocationTaking(program);
    const [first, list] = call ? argumentsOf(call) : [];
    if (!call || !list || first !== wrapped(program) || isTrial(list)) return [];
    const isStarted = stringOf(program) === undefined || SPAWNS.test(calleeName(call) ?? '');
    return isStarted ? { site: call, values: [list], read: asArguments } : [];
  });
}

/** `node --flag --version` and `node --flag -e ''` do nothing but find out whether the flag is taken. */
function isTrial(list: Node): boolean {
  const inner = unwrap(list);
  const words = is(inner, K.ArrayLiteralExpression) ? inner.elements.map((element) => stringOf(element)) : [];
  return words.length > 1 && /^(-v|--version|[01]?)$/.test(words.at(-1) ?? 'unknown') && isBare(words.slice(0, -1));
}

const isBare = (words: readonly (string | undefined)[]): boolean => words.every((word) => word?.[0] === '-');

function byShell(tree: Tree): Handover[] {
  if (!SHELL_MODULES.some((name) => tree.mentions(name))) return [];
  return SHELL_FUNCTIONS.flatMap((name) => tree.named(name)).flatMap((name) => {
    const call = invocationOf(accessNamedBy(name) ?? name);
    const [line] = call ? argumentsOf(call) : [];
    return call && line ? { site: call, values: [line], read: asShell } : [];
  });
}

function failureAt(site: Node): RefusedFlag['fails'] {
  let outer = site;
  while (outer.kind === K.PropertyAssignment || outer.kind === K.ShorthandPropertyAssignment) {
    outer = is(outer.parent.parent, K.PropertyAssignment) ? outer.parent.parent : outer.parent;
  }
  const call = outer === site ? site : invocationTaking(outer);
  const isCall = is(call, K.CallExpression) || is(call, K.NewExpression);
  return isCall && THROWS.test(calleeName(call as Invocation) ?? '') ? 'throw' : 'exit';
}

function listWords(text: string): Word[] {
  let start = 0;
  return text.split(SEPARATOR).flatMap((word) => {
    const found = word === '' ? [] : { text: word, start };
    start += word.length + 1;
    return found;
  });
}

function lineWords(text: string): Word[] {
  return shellWords(text.replaceAll(SEPARATOR, ' '));
}

function pieceAt(pieces: readonly Piece[], offset: number): Piece {
  let end = 0;
  return pieces.find(({ text }) => (end += text.length) > offset) as Piece;
}

/** The flag inside a string, or else the whole expression that holds it. */
function spanOfFlag(node: Node, name: string): Span {
  const span = spanOf(node);
  const index = textOf(node).indexOf(name);
  return index < 0 ? span : { start: span.start + index, end: span.start + index + name.length };
}
