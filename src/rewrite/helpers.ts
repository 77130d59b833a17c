import type { Node } from 'typescript/ast';
import { is, K } from '../analysis/syntax/kinds.ts';
import { contains } from '../analysis/syntax/nodes.ts';
import { lookUp } from '../analysis/syntax/scope.ts';
import { textOf } from '../analysis/syntax/tree.ts';
import type { Draft } from './draft.ts';
import { restyle } from './file-style.ts';
import { refuse } from './recipe.ts';

/** A function that is added to the end of a file, where no expression does what the feature does. */
export interface Helper {
  name: string;
  /** The feature that it stands in for. */
  replaces: string;
  parameters: readonly string[];
  /** Its types, as overloads: `(value: unknown): boolean`. Inside the body every parameter is `any`. */
  signatures: readonly string[];
  /** Lines in ES2015, with two spaces, single quotes and semicolons. Capitalised names are globals. */
  body: readonly string[];
  needs?: readonly string[];
}

/** The name of the helper, which is added unless an earlier run has added it. `name` is one that the file gives up. */
export function helperName(draft: Draft, helper: Helper, name?: string): string {
  const { tree, file, style } = draft;
  draft.require('syntax.letConst', ...(helper.needs ?? []));
  if (file.source.file.language.startsWith('ts') && !tree.root.externalModuleIndicator)
    refuse('it needs a helper function, which would be global as the file is not a module');
  const end = tree.root.endOfFileToken;
  const body = helper.body.map((line) => `  ${withGlobals(draft, line, end)}`);

  const earlier = name === undefined ? earlierCopy(draft, body) : undefined;
  if (earlier) return earlier;
  const own = name ?? draft.names.claim(helper.name, helper.replaces);
  const lines = [...head(draft, helper, own), ...body, '}'];
  const gap = style.lineEnd.repeat(/[\r\n]$/.test(tree.text) ? 1 : 2);
  const offset = tree.text.length;
  draft.edits.push({ start: offset, end: offset, newText: gap + restyle(lines, style) + style.lineEnd });
  return own;
}

export const helperTitle = (name: string): string => `Use a helper function, ${name}()`;

function head(draft: Draft, { replaces, parameters, signatures: written }: Helper, name: string): string[] {
  const { source, isTypeChecked } = draft.file;
  const comment = `// Does what ${replaces} does, on releases that lack it.`;
  const signatures = written.map((each) => withGlobals(draft, each, draft.tree.root.endOfFileToken));
  if (source.file.language.startsWith('ts')) {
    const untyped = parameters.map((each) => (each.startsWith('...') ? `${each}: any` : `${each}?: any`));
    return [
      comment,
      ...signatures.map((each) => `function ${name}${each};`),
      `function ${name}(${untyped.join(', ')}): any {`,
    ];
  }
  const plain = `function ${name}(${parameters.join(', ')}) {`;
  if (!isTypeChecked) return [comment, plain];
  const tags = parameters.map((each) => (each.startsWith('...') ? `{...any} ${each.slice(3)}` : `{any} [${each}]`));
  const loose = `/** ${tags.map((tag) => `@param ${tag} `).join('')}@returns {any} */`;
  // Releases of TypeScript disagree on a rest parameter in `@overload`.
  const overloads = signatures.filter((each) => !/\.\.\.\w+: [^)]*\): /.test(each));
  return [comment, ...overloads.map(overloadTag), loose, plain];
}

/** A signature as JSDoc: `<T>(item: T): T` gives `@template T @overload @param {T} item @returns {T}`. */
function overloadTag(signature: string): string {
  const [, generics = '', parameters = '', result = ''] = /^(?:<(.*?)>)?\((.*)\): (.*)$/.exec(signature) ?? [];
  const templates = topLevelItems(generics).map((each) =>
    each.replace(/^(\w+)(?: extends (.*))?$/, (_, name: string, bound?: string) =>
      bound ? `@template {${bound}} ${name}` : `@template ${name}`,
    ),
  );
  const tags = topLevelItems(parameters).map((each) => {
    const [, name, optional, type = ''] = /^(\w+)(\?)?: (.*)$/.exec(each) ?? [];
    return `@param {${type}} ${optional ? `[${name}]` : name}`;
  });
  return `/** ${[...templates, '@overload', ...tags, `@returns {${result}}`].join(' ')} */`;
}

/** Splits at the commas that no bracket holds. */
function topLevelItems(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(/=>|, |[^]/g)) {
    depth += Number(/^[(<[{]$/.test(token)) - Number(/^[)>\]}]$/.test(token));
    if (token === ', ' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.filter(Boolean);
}

/** Strings and patterns are matched only to be passed over. */
function withGlobals(draft: Draft, line: string, from: Node): string {
  return line.replace(/'.*?'|\/\S+?\/[g.]|(?<![\w.$])([A-Z]\w+)/g, (match, name?: string) =>
    name ? draft.global(name, from) : match,
  );
}

/** A function of the file that has this body, whatever a formatter has done to it since. */
function earlierCopy(draft: Draft, body: readonly string[]): string | undefined {
  const essence = (code: string): string => code.replace(/[\s;,'"(){}]/g, '');
  const wanted = essence(body.join(''));
  for (const statement of draft.tree.root.statements) {
    if (!is(statement, K.FunctionDeclaration) || !statement.name || !statement.body) continue;
    if (statement.body.end - statement.body.pos > wanted.length * 3 || essence(textOf(statement.body)) !== wanted)
      continue;
    if (contains(statement, draft.site)) refuse('it is part of a helper that an earlier rewrite added');
    if (lookUp(statement.name.text, draft.site)?.scope === draft.tree.root) return statement.name.text;
  }
  return undefined;
}
