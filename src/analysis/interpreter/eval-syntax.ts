import type { Invocation } from '../syntax/kinds.ts';
import { argumentsOf, calleeName } from '../syntax/nodes.ts';
import { regExpFeatures } from '../syntax/regexp.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { merge, only, soleString, type Value } from '../values/value.ts';

/** Where a call of `RegExp`, `Function` or `eval` throws, as it is given syntax that the release lacks. */
export function syntaxFailures(frame: Frame, call: Invocation): Value {
  const name = calleeName(call);
  if (frame.interpreter.isSketch || (name !== 'RegExp' && name !== 'Function' && name !== 'eval')) return [];
  const texts = argumentsOf(call).map((node) => soleString(evaluate(frame, node)) ?? '');
  const features =
    name === 'RegExp'
      ? regExpFeatures(texts[0] ?? '', texts[1] ?? '').map(({ feature }) => feature)
      : syntaxProbedBy(texts.at(-1) ?? '');
  return merge(...features.map((id) => only({ kind: 'thrown' }, frame.interpreter.availableById(id).complement())));
}

/** The syntax that code tries out with `eval` or `Function`, told by its look, as such a string is never parsed. */
const PROBES: readonly (readonly [RegExp, string])[] = [
  [/=>/, 'arrowFunction'],
  [/\bclass\b/, 'strictClass'],
  [/function\s*\*/, 'generator'],
  [/\*\*/, 'exponentiation'],
  [/\basync\b/, 'asyncFunction'],
  [/async\s+(function\s*)?\*/, 'asyncGenerator'],
  [/for\s+await/, 'forAwait'],
  [/\{\s*\.\.\./, 'objectSpread'],
  [/catch\s*\{/, 'optionalCatchBinding'],
  [/\b\d+n\b/, 'bigint'],
  [/\bimport\s*\(/, 'dynamicImport'],
  [/\?\.(?!\d)/, 'optionalChaining'],
  [/\?\?/, 'nullishCoalescing'],
  [/(\?\?|\|\||&&)=/, 'logicalAssignment'],
  [/#\w/, 'privateField'],
  [/#\w+\s*\([^)]*\)\s*\{/, 'privateMethod'],
  [/#\w+\s+in\b/, 'privateIn'],
  [/static\s*\{/, 'staticBlock'],
  [/\busing\s+\w+\s*=/, 'using'],
];

function syntaxProbedBy(code: string): string[] {
  return code.length > 300 ? [] : PROBES.filter(([pattern]) => pattern.test(code)).map(([, name]) => `syntax.${name}`);
}
