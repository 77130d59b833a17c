import type { CallExpression, Node } from 'typescript/ast';
import { is, K } from '../../analysis/syntax/kinds.ts';
import { accessNamedBy, invocationOf, isBinary, wrapped } from '../../analysis/syntax/nodes.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import { argumentsText, expandChain, isInChain } from '../chains.ts';
import type { Draft } from '../draft.ts';
import { helperName, helperTitle, type Helper } from '../helpers.ts';
import { refuse, type Recipe } from '../recipe.ts';

/** How to replace the calls of a method of built-in classes. */
export interface Method {
  name: string;
  /** The classes that have it. The first is the one that titles name. */
  classes: readonly ('Array' | 'TypedArray' | 'String' | 'Set')[];
  /** The receiver comes first. */
  parameters: readonly string[];
  signatures: readonly string[];
  /** What the helper does where the receiver lacks the method. */
  fallback: readonly string[];
  /** The name of the helper, if the method's is a keyword. */
  helper?: string;
  needs?: readonly string[];
  /** Writes a short form for a receiver of known classes and returns its title, if one is exact for this call. */
  inline?(draft: Draft, call: MethodCall): string | undefined;
}

export interface MethodCall {
  node: CallExpression;
  receiver: Node;
  args: readonly Node[];
  classes: readonly string[];
  /** Replaces the method's name and all after it, which leaves any `?.` as it is. */
  replaceMethod(code: string): void;
}

export function methodRecipes(method: Method): [string, Recipe][] {
  const recipe: Recipe = (draft, { node, features, isCertain }) => {
    const access = accessNamedBy(node);
    const call = access && invocationOf(access);
    if (!is(access, K.PropertyAccessExpression) || !is(call, K.CallExpression) || call.expression !== access)
      return refuse('it is not a plain method call');
    const { expression: receiver } = access;
    const args = [...call.arguments];
    if (receiver.kind === K.SuperKeyword) refuse('it is called on `super`');
    if (call.questionDotToken || call.typeArguments) refuse('it is not a plain method call');
    const takesAny = method.parameters.at(-1)?.startsWith('...');
    const isSpread = args.some(({ kind }) => kind === K.SpreadElement);
    if (!takesAny && (isSpread || args.length >= method.parameters.length))
      refuse('its arguments may not be those of the built-in method');
    draft.require(...(method.needs ?? []));

    const classes = features.map((id) => id.slice(0, id.indexOf('.')));
    const replaceMethod = (code: string): void => draft.replaceText(spanOf(node).start, call.end, code);
    const title = isCertain && method.inline?.(draft, { node: call, receiver, args, classes, replaceMethod });
    if (title) return title;

    if (draft.file.isTypeChecked && isInChain(call) && mayNarrow(outermost(call)))
      refuse('TypeScript may narrow a type by its optional chain');
    const name = helperName(draft, helperFor(method));
    const gap = args.length === 0 ? '' : /^\s/.test(argumentsText(call)) ? ',' : ', ';
    const write = (value: string): string => `${name}(${value}${gap}${argumentsText(call)})`;
    if (isInChain(call)) expandChain(draft, call, { call, write });
    else draft.replace(call, write(textOf(receiver)));
    return helperTitle(name);
  };
  return method.classes.map((owner) => [`${owner}.prototype.${method.name}`, recipe]);
}

/** Places where the value of `a?.b` may be tested, which tells TypeScript that `a` is there. */
const TESTS = new Set([
  K.BinaryExpression,
  K.ConditionalExpression,
  K.IfStatement,
  K.PrefixUnaryExpression,
  K.SwitchStatement,
  K.TypeOfExpression,
  K.WhileStatement,
]);

function mayNarrow({ parent }: Node): boolean {
  return TESTS.has(parent.kind) && !isBinary(parent, K.QuestionQuestionToken) && !isBinary(parent, K.EqualsToken);
}

function outermost(link: Node): Node {
  const isContinued = isInChain(link.parent) && (link.parent as CallExpression).expression === link;
  return isContinued ? outermost(link.parent) : wrapped(link);
}

/** The receiver's own method comes first, so the helper is right even for an object that only shares the name. */
function helperFor({ name, helper = name, classes, parameters, signatures, fallback }: Method): Helper {
  const [receiver, ...rest] = parameters;
  const tags = new Set(classes.map((each) => (each === 'TypedArray' ? 'Array' : each)));
  const pattern = `/${tags.size > 1 ? `(${[...tags].join('|')})` : [...tags][0]}\\]/`;
  return {
    name: helper,
    replaces: `${classes[0]}.prototype.${name}`,
    parameters,
    signatures,
    body: [
      `if (typeof ${receiver}.${name} === 'function') return ${receiver}.${name}(${rest.join(', ')});`,
      `if (!${pattern}.test(Object.prototype.toString.call(${receiver}))) throw new TypeError('${name} is not a function');`,
      ...fallback,
    ],
  };
}
