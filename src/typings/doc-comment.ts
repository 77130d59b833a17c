/** What a documentation comment says of versions. */
export interface DocTags {
  /** The text after each tag of the declaration itself, by the tag's name. */
  tags: ReadonlyMap<string, readonly string[]>;
  /** The text after a `@since` that belongs to a `@param`, by the parameter's name, or by a path such as `options.key`. */
  parameters: ReadonlyMap<string, string>;
}

/** `{@link x}` and an address such as `a@b` are no tags. */
const TAG = /(?<=^|[\s(*])@([a-zA-Z]+)(?![\w/-])/g;
const PARAMETER_NAME = /^\s*(?:\{[^]*?\}\s+)?\[?(?:\.\.\.)?([\w$.]+)/;

/** Reads a whole comment, delimiters included. */
export function readDocComment(comment: string): DocTags {
  const body = comment
    .slice('/**'.length, -'*/'.length)
    .replace(/^[ \t]*\* ?/gm, '')
    .replace(/```[^]*?```/g, '');
  const found = [...body.matchAll(TAG)];
  const tags = new Map<string, string[]>();
  const parameters = new Map<string, string>();
  let parameter: { name: string; indent: number } | undefined;
  for (const [i, { 0: whole, 1: name = '', index }] of found.entries()) {
    const text = body.slice(index + whole.length, found[i + 1]?.index).trim();
    const before = body.slice(body.lastIndexOf('\n', index) + 1, index);
    // A `@since` goes on with the `@param` above it unless it starts a line as far left as that does.
    if (name === 'since' && parameter && (before.trim() !== '' || before.length > parameter.indent + 1)) {
      parameters.set(parameter.name, text);
      continue;
    }
    parameter = name === 'param' ? { name: PARAMETER_NAME.exec(text)?.[1] ?? '', indent: before.length } : undefined;
    // In the middle of a sentence it is talked of, and not given.
    const isMentioned = name !== 'since' && /[a-z,]\s+$/.test(before) && !before.includes('@') && body.includes('\n');
    if (!isMentioned) tags.set(name, [...(tags.get(name) ?? []), text]);
  }
  return { tags, parameters };
}

/** The documentation comments in the white space and comments before a token. */
export function docCommentsIn(trivia: string): { text: string; end: number }[] {
  return [...trivia.matchAll(/\/\/.*|\/\*[^]*?\*\//g)]
    .filter(([text]) => text.startsWith('/**'))
    .map(({ 0: text, index }) => ({ text, end: index + text.length }));
}

/** The first paragraph of a tag's text on one line, with links as their targets. */
export function plainText(text: string): string {
  const [paragraph = ''] = text.split(/\n\s*\n/);
  const plain = paragraph
    .replace(/\{@link\w*\s+([^\s|}]+)[^}]*\}/g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/^[-:\s]+/, '')
    .trim();
  return plain.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/(?<=[\w`)])$/, '.');
}
