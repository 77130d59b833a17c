import type { Span } from '../../text/lines.ts';

export interface RegExpFeature extends Span {
  feature: string;
  part: 'pattern' | 'flags';
}

const FLAGS: Readonly<Record<string, string>> = {
  y: 'regexp.stickyFlag',
  u: 'regexp.unicodeFlag',
  s: 'regexp.dotAllFlag',
  d: 'regexp.indicesFlag',
  v: 'regexp.unicodeSetsFlag',
};

/** Escapes come first, so that what they escape is not read as anything else. */
const TOKEN = /\\[pP]\{[^}]*\}|\\[^]|[[\]]|\(\?<[=!]|\(\?<[^>]+>|\(\?(?:[ims]+-?[ims]*|-[ims]+):/g;

/** The newer constructs of a regular expression, each at its first place. */
export function regExpFeatures(pattern: string, flags: string): RegExpFeature[] {
  const found = new Map<string, RegExpFeature>();
  const add = (feature: string | undefined, part: RegExpFeature['part'], start: number, length: number): void => {
    if (feature && !found.has(feature)) found.set(feature, { feature, part, start, end: start + length });
  };
  for (let i = 0; i < flags.length; i++) add(FLAGS[flags.charAt(i)], 'flags', i, 1);

  const groupNames = new Set<string>();
  let classDepth = 0;
  for (const { 0: token, index } of pattern.matchAll(TOKEN)) {
    let feature: string | undefined;
    if (token === '[') classDepth = flags.includes('v') ? classDepth + 1 : 1;
    else if (token === ']') classDepth = Math.max(classDepth - 1, 0);
    else if (token.startsWith('\\'))
      feature = token.length > 2 && /[uv]/.test(flags) ? 'regexp.propertyEscapes' : undefined;
    else if (classDepth > 0) continue;
    else if (token.endsWith(':')) feature = 'regexp.modifiers';
    else if (!token.endsWith('>')) feature = 'regexp.lookbehind';
    else {
      feature = groupNames.has(token) ? 'regexp.duplicateNamedGroups' : 'regexp.namedGroups';
      groupNames.add(token);
    }
    add(feature, 'pattern', index, token.length);
  }
  return [...found.values()];
}
