import { compileFunction } from 'node:vm';
import { skipTrivia } from 'typescript/ast';
import type { Compiler, ParsedFile, SourceText } from '../../compiler/compiler.ts';
import { cached } from '../../collections/cached.ts';
import { NO_TREE } from '../../compiler/parse.ts';
import type { CodeFile } from '../../modules/layout/model.ts';
import { K } from '../syntax/kinds.ts';
import type { Tree } from '../syntax/tree.ts';

/** What the compiler's parser refuses but an engine accepts, at least in some release or outside strict code. */
const ACCEPTED_BY_ENGINES = new Set([
  2880, // import ... assert
  1121, // 0777
  1487, // '\01'
  1488, // '\8'
  1489, // 08
  1206, // decorators, which a rule reports
]);

/** The first thing that no release could parse. Of JavaScript that the compiler refuses, V8 has the last word. */
export function syntaxError(
  { errors }: ParsedFile,
  tree: Tree,
  { language }: CodeFile,
): { pos: number; problem: string } | undefined {
  if (errors[0]?.code === NO_TREE) return { pos: errors[0].pos, problem: `Does not parse: ${errors[0].text}` };
  const error = errors.find(({ code, pos }) => !ACCEPTED_BY_ENGINES.has(code) && !isInJsDoc(tree, pos));
  if (!error || (language === 'js' && compiles(withoutHtmlComments(asScript(tree, error.pos))))) return undefined;
  return { pos: error.pos, problem: `Does not parse: ${error.text}` };
}

/** Parses files, and once more those with the `<!--` and `-->` comments of scripts, which the compiler takes for code. */
export function parseAsEngines(
  compiler: Pick<Compiler, 'parse'>,
  texts: readonly SourceText[],
  onParsed?: (file: ParsedFile) => void,
): ParsedFile[] {
  return compiler.parse(texts, onParsed).map((parsed) => {
    const text = plainTextOf(parsed);
    return text === undefined ? parsed : (compiler.parse([{ path: parsed.path, text, onDisk: false }])[0] ?? parsed);
  });
}

const plainTextOf = cached(({ path, text, errors }: ParsedFile) =>
  errors.length > 0 && !/\.(mjs|[cm]?ts|[jt]sx)$/.test(path) ? withPlainComments(text) : undefined,
);

/** Each mark becomes a `//` of the same length. In a string that does no harm, and V8 confirms that it did none elsewhere. */
function withPlainComments(text: string): string | undefined {
  const plain = text.replaceAll('<!--', '//--').replace(/^([ \t]*(?:\/\*.*?\*\/[ \t]*)?)-->/gm, '$1//>');
  return plain !== text && compiles(text) && compiles(plain) ? plain : undefined;
}

/** One that is still there was parsed as code, so the tree is of no use. */
function withoutHtmlComments(text: string): string {
  return text.replaceAll('<!--', '< !--').replaceAll('-->', '-- >');
}

/** Nothing is run. */
function compiles(script: string): boolean {
  try {
    compileFunction(script);
    return true;
  } catch {
    return false;
  }
}

const LINKS = new Set([K.ImportDeclaration, K.ExportDeclaration]);

/** V8 compiles a module only behind a flag, so one is put as the body of a function. A faulty `import` stays in it. */
function asScript({ root, text }: Tree, error: number): string {
  if (!root.externalModuleIndicator) return text;
  let body = '';
  let copied = 0;
  for (const { kind, pos, end } of root.statements) {
    const start = skipTrivia(text, pos);
    if (start < copied || (LINKS.has(kind) && start <= error && error <= end)) continue;
    const [keywords = '', isDefault] = /^export\s+(default\b)?/.exec(text.slice(start, start + 40)) ?? [];
    body += text.slice(copied, start) + (LINKS.has(kind) ? ';' : isDefault ? ';_ =' : '');
    copied = LINKS.has(kind) ? end : start + keywords.length;
  }
  body = (body + text.slice(copied)).replace(/^#!.*/, '').replaceAll('import.meta', 'meta');
  return `(async () => {${body}\n})`;
}

/** The compiler parses the types in JSDoc too, which an engine never looks at. */
function isInJsDoc(tree: Tree, offset: number): boolean {
  const node = tree.nodeAt(offset);
  const trivia = tree.text.slice(node.pos, offset);
  return offset < skipTrivia(tree.text, node.pos) && trivia.lastIndexOf('/**') > trivia.lastIndexOf('*/');
}
