import { posix } from 'node:path';
import type { Identifier, Node } from 'typescript/ast';
import { is, isAccess, K, narrow, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, calleeName, calleeOf, memberName, stringOf, unwrap } from '../syntax/nodes.ts';
import { assignmentsOf, bindingOf } from '../syntax/scope.ts';
import { isRequire } from './imports.ts';

/** Stands for the part of a path that is only known at run time. No file's name has it. */
export const WILDCARD = '\0';

const DEEPEST = 8;
const MOST_CHOICES = 16;
/** Functions that turn a path into a URL, or back, or leave it as it is. */
const CONVERTERS = /^(?:fileURLToPath|pathToFileURL|normalize|String|realpathSync|slash)\d*$/;

/**
 * The strings that an expression for a path or a specifier may be, in the file `home`. It follows constants, `__dirname`,
 * `import.meta`, `path.join` and `new URL`: `path.join(__dirname, 'jobs', name)` gives `/pkg/jobs/` and a `WILDCARD`.
 * A file URL is spelt as its path.
 */
export function pathsOf(expression: Node | undefined, home: string, depth = 0): string[] {
  if (!expression || depth > DEEPEST) return [WILDCARD];
  const node = narrow(unwrap(expression));
  const of = (part: Node | undefined): string[] => pathsOf(part, home, depth + 1);
  const text = stringOf(node);
  if (text !== undefined) return [text];
  switch (node.kind) {
    case K.Identifier:
      return variablePaths(node, home, of);
    case K.ConditionalExpression:
      return [...of(node.whenTrue), ...of(node.whenFalse)];
    case K.TemplateExpression:
      return combine(
        [[node.head.text], ...node.templateSpans.flatMap((span) => [of(span.expression), [span.literal.text]])],
        concatenate,
      );
    case K.BinaryExpression: {
      const { kind } = node.operatorToken;
      if (kind === K.PlusToken) return combine([of(node.left), of(node.right)], concatenate);
      return kind === K.BarBarToken || kind === K.QuestionQuestionToken
        ? [...of(node.left), ...of(node.right)]
        : [WILDCARD];
    }
    case K.PropertyAccessExpression: {
      const name = node.name.text;
      if (node.expression.kind !== K.MetaProperty)
        return name === 'href' || name === 'pathname' ? of(node.expression) : [WILDCARD];
      return [name === 'dirname' ? posix.dirname(home) : name === 'url' || name === 'filename' ? home : WILDCARD];
    }
    case K.CallExpression:
    case K.NewExpression:
      return resultPaths(node, home, of);
    default:
      return [WILDCARD];
  }
}

type Evaluate = (node: Node | undefined) => string[];

function variablePaths(name: Identifier, home: string, of: Evaluate): string[] {
  // Bundlers and ES modules define these two for themselves, in many ways.
  if (/^__dirname(?:\$?\d+)?$/.test(name.text)) return [posix.dirname(home)];
  if (/^__filename(?:\$?\d+)?$/.test(name.text)) return [home];
  const binding = bindingOf(name);
  const declaration = binding && assignmentsOf(binding).length === 0 ? binding.declarations[0]?.parent : undefined;
  return is(declaration, K.VariableDeclaration) ? of(declaration.initializer) : [WILDCARD];
}

function resultPaths(call: Invocation, home: string, of: Evaluate): string[] {
  const name = (calleeName(call) ?? '').replace(/\$?\d+$/, '');
  const callee = calleeOf(call);
  const given = argumentsOf(call);
  const owner = isAccess(callee) ? unwrap(callee.expression) : undefined;
  if (name === 'toString' && owner) return of(owner);
  if (CONVERTERS.test(name)) return of(given[0]);
  if (name === 'dirname') return of(given[0]).map((path) => (path.includes(WILDCARD) ? WILDCARD : posix.dirname(path)));
  if (name === 'URL' && given.length === 2)
    return combine([of(given[0]), of(given[1])], ([path = '', base = '']) => fromBase(path, base));
  if (isResolveCall(call))
    return of(given[0]).map((path) =>
      path.startsWith('.') ? fromBase(path, home) : path.startsWith('/') ? path : WILDCARD,
    );
  if ((name !== 'join' && name !== 'resolve') || given.length === 0) return [WILDCARD];
  return combine(given.map(of), (parts) => {
    const start = name === 'resolve' ? parts.findLastIndex(isAbsolute) : 0;
    // Without an absolute part, it starts from the working directory.
    return start < 0 || parts[start]?.startsWith(WILDCARD) ? WILDCARD : posix.join(...parts.slice(start));
  });
}

/** `require.resolve(…)` or `import.meta.resolve(…)`. */
export function isResolveCall(call: Invocation): boolean {
  const callee = calleeOf(call);
  if (!isAccess(callee) || memberName(callee) !== 'resolve') return false;
  const owner = unwrap(callee.expression);
  return owner.kind === K.MetaProperty || isRequire(owner);
}

export function isAbsolute(path: string): boolean {
  return /^(?:\w:)?\//.test(path);
}

function fromBase(path: string, base: string): string {
  if (!isAbsolute(base) || /^\w+:/.test(path)) return WILDCARD;
  return isAbsolute(path) ? path : posix.join(base.replace(/[^/]*$/, ''), path);
}

function concatenate(parts: readonly string[]): string {
  return parts.join('').replace(/^file:\/\//, '');
}

/** Joins every combination of the choices for each part. */
function combine(parts: readonly (readonly string[])[], join: (chosen: string[]) => string): string[] {
  let combinations: string[][] = [[]];
  for (const choices of parts) {
    const few = combinations.length * choices.length > MOST_CHOICES ? [WILDCARD] : choices;
    combinations = combinations.flatMap((chosen) => few.map((choice) => [...chosen, choice]));
  }
  return combinations.map(join);
}
