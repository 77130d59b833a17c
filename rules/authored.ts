import { skipTrivia } from 'typescript/ast';
import { cached } from '../src/collections/cached.ts';
import { isBundle } from '../src/rewrite/built-code.ts';
import { SyntaxKind as K, type FileContext, type Node } from '../src/rule/index.ts';
import type { RuleFile } from '../src/rule/rule.ts';

/** Advice that fails no run is of no use in a bundle, which nobody edits. */
export function isAuthored({ file }: FileContext): boolean {
  return !isBundled(file);
}

const isBundled = cached(({ text }: RuleFile) => isBundle(text, skipTrivia(text, 0)));

/** The helpers of Babel and SWC that test for features, without their underscores and in lower case. */
const HELPERS = new Set(
  `asynciterator asyncgeneratordelegate construct createforofiteratorhelper createforofiteratorhelperloose extends get
   getprototypeof getrequirewildcardcache interoprequirewildcard instanceof isnativereflectconstruct iterabletoarray
   iterabletoarraylimit objectspread objectwithoutproperties ownkeys regenerator regeneratorruntime set setprototypeof
   slicedtoarray toprimitive tsgenerator tsvalues typeof usingctx wrapasyncgenerator wrapnativesuper`.split(/\s+/),
);

/** TypeScript and the bundlers start the name of each helper with `__`. A bundler may add a number: `_typeof$1`. */
function isHelperName(name: string): boolean {
  if (/^__(?!dirname|filename)[a-z]/i.test(name) || name === 'ownKeys') return true;
  return name.startsWith('_') && HELPERS.has(name.replace(/[_$\d]/g, '').toLowerCase());
}

/** Whether a node is in a function that a compiler added to its output. */
export function isInCompilerHelper(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const isDeclaration = outer.kind === K.FunctionDeclaration || outer.kind === K.VariableDeclaration;
    if (isDeclaration && isHelperName((outer as { name?: { text?: string } }).name?.text ?? '')) return true;
  }
  return false;
}
