// Text from the checked code must stay text. A terminal acts on control characters and reorders on bidirectional
// ones; a CI runner obeys a line that starts with `::`, and `##[` anywhere.

// oxlint-disable-next-line no-control-regex
const ACTIVE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
const ACTIVE_IN_JSON = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|(?<=##(?:vso)?)\[/g;

/** One line that shows as it is. */
export function printable(text: string): string {
  return text
    .replaceAll('\t', '  ')
    .replace(ACTIVE, escape)
    .replace(/(##(?:vso)?)\[/g, '$1\\[')
    .replace(/^(\s*)::/, '$1\\::');
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** JSON that reads back as the same value, and is safe to show. */
export function printableJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).replace(ACTIVE_IN_JSON, escape)}\n`;
}

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
