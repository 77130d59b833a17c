import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { is, K, type Invocation } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  calleeName,
  invocationOf,
  invocationTaking,
  keyOf,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';
import { textOf } from '../syntax/tree.ts';
import { isResolveCall } from './path-expressions.ts';

/** A call that is given the path of a file, other than `require` and `import()`. */
export interface PathUse {
  /** The expression for the path. */
  path: Node;
  /** `run`: by a worker or a child process. `resolve`: it is looked up, most likely to be run. */
  purpose: 'run' | 'resolve';
}

const RUNNERS = ['Worker', 'fork', 'register', 'Piscina', 'Tinypool', 'createSyncFn', 'execaNode'];
/** These run a script when their command is Node.js. */
const SPAWNERS = ['spawn', 'spawnSync', 'execFile', 'execFileSync', 'execa', 'execaSync'];
const READERS = [
  'readFile',
  'readFileSync',
  'createReadStream',
  'sendFile',
  'copyFile',
  'copyFileSync',
  'cp',
  'cpSync',
  'static',
];
/** A file with one of these names may run the text that it reads. */
const EVALUATORS = [
  'eval',
  'runInThisContext',
  'runInNewContext',
  'runInContext',
  'compileFunction',
  '_compile',
  'Script',
];

/** The paths that may be run. */
export const pathUsesIn: (tree: Tree) => readonly PathUse[] = cached((tree: Tree) => {
  const uses = (purpose: PathUse['purpose'], paths: readonly (Node | undefined)[]): PathUse[] =>
    paths.flatMap((path) => (path ? [{ path, purpose }] : []));
  const mayResolve = tree.text.includes('require.resolve(') || tree.text.includes('meta.resolve(');
  const resolved = mayResolve
    ? callsOf(tree, ['resolve']).filter((call) => isResolveCall(call) && !isOnlyRead(call))
    : [];
  return [
    ...uses('run', callsOf(tree, RUNNERS).map(first).map(orFilenameOption)),
    ...uses('run', callsOf(tree, SPAWNERS).flatMap(scriptArguments)),
    ...uses('resolve', resolved),
    ...uses('resolve', mayEvaluate(tree) ? callsOf(tree, READERS).map(first) : []),
  ];
});

/** The paths that are only read or copied. */
export function pathsReadIn(tree: Tree): Node[] {
  return mayEvaluate(tree) ? [] : callsOf(tree, READERS).flatMap((call) => first(call) ?? []);
}

const mayEvaluate = (tree: Tree): boolean => EVALUATORS.some((name) => tree.mentions(name));
const first = (call: Invocation): Node | undefined => argumentsOf(call)[0];

function callsOf(tree: Tree, names: readonly string[]): Invocation[] {
  return names
    .filter((name) => tree.mentions(name))
    .flatMap((name) => tree.named(name))
    .flatMap((name) => invocationOf(accessNamedBy(name) ?? name) ?? []);
}

/** Whether a path goes nowhere but to functions that read or copy the file, also by way of a variable. */
export function isOnlyRead(path: Node, hops = 0): boolean {
  const { parent } = wrapped(path);
  if (is(parent, K.VariableDeclaration) && is(parent.name, K.Identifier)) {
    const binding = bindingDeclaredBy(parent.name);
    const reads = binding ? readsOf(binding) : [];
    return hops < 3 && reads.length > 0 && reads.every((read) => isOnlyRead(read, hops + 1));
  }
  const call = invocationTaking(path);
  return (
    call !== undefined &&
    (/read|copy|stream|stat|exists|send|serve|write/i.test(calleeName(call) ?? '') || isOnlyRead(call, hops))
  );
}

/** Pools of workers take `{ filename }`. */
function orFilenameOption(argument: Node | undefined): Node | undefined {
  if (!is(argument, K.ObjectLiteralExpression)) return argument;
  const option = argument.properties.find((each) => keyOf(nameOf(each)) === 'filename');
  return is(option, K.PropertyAssignment) ? option.initializer : option && nameOf(option);
}

function scriptArguments(call: Invocation): readonly Node[] {
  const [command, list] = argumentsOf(call).map(unwrap);
  const isNode = command !== undefined && /(?:execPath|argv\[0\]|argv0|^['"`]node['"`])$/.test(textOf(command));
  return isNode && is(list, K.ArrayLiteralExpression) ? [...list.elements] : [];
}
