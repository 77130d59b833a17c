import { Lines } from '../src/text/lines.ts';
import type { Catalogue, Entry, Sample } from './catalogue-schema.ts';

/** The text of each generated file, by its path in the repository. */
export function renderCatalogue(catalogue: Catalogue): Record<string, string> {
  const topics = topicsOf(catalogue);
  return {
    'src/catalogue/messages.generated.ts': renderMessages(catalogue, topics),
    'src/catalogue/documentation.generated.ts': renderExplanations(topics),
    'docs/diagnostics.md': renderManual(topics),
  };
}

/** A code, and its wordings. */
interface Topic {
  code: string;
  entries: [Entry, ...Entry[]];
}

const notice = 'Generated from rules/messages.yaml by `npm run catalogue`. Do not edit.';
const quote = (value: unknown): string => JSON.stringify(value);

function topicsOf(catalogue: Catalogue): Topic[] {
  const topics: Topic[] = [];
  for (const [name, entry] of Object.entries(catalogue)) {
    const code = entry.code ?? name;
    const topic = topics.find((other) => other.code === code);
    if (topic) topic.entries.push(entry);
    else topics.push({ code, entries: [entry] });
  }
  return topics;
}

function renderMessages(catalogue: Catalogue, topics: Topic[]): string {
  const entries = Object.entries(catalogue);
  return [
    `// ${notice}`,
    `import type { Message } from './message.ts';`,
    '',
    'export type MessageName = keyof MessageParameters;',
    '',
    'export interface MessageParameters {',
    ...entries.map(([name, { parameters }]) => `  ${name}: { ${renderParameters(parameters)} };`),
    '}',
    '',
    'export const messages: Readonly<Record<MessageName, Message>> = {',
    ...entries.flatMap(([name, { code = name, title, group, severity, fix, problem, correction }]) => [
      `  ${name}: {`,
      ...Object.entries({ code, title, group, severity, fix, problem, correction }).map(
        ([key, value]) => `    ${key}: ${quote(value)},`,
      ),
      '  },',
    ]),
    '};',
    '',
    'export const codes: readonly string[] = [',
    ...topics.map(({ code }) => `  ${quote(code)},`),
    '];',
    '',
  ].join('\n');
}

function renderParameters(parameters: Entry['parameters']): string {
  return Object.entries(parameters)
    .map(([name, type]) => {
      if (Array.isArray(type)) return `${name}: ${type.map(quote).join(' | ')}`;
      return type === 'string?' ? `${name}?: string` : `${name}: string`;
    })
    .join('; ');
}

function renderExplanations(topics: Topic[]): string {
  return [
    `// ${notice}`,
    'export const explanations: ReadonlyMap<string, string> = new Map([',
    ...topics.map((topic) => `  [${quote(topic.code)}, ${quote(renderExplanation(topic))}],`),
    ']);',
    '',
  ].join('\n');
}

function renderExplanation({ code, entries }: Topic): string {
  const showFile = (caption: string, text: string): string => `  ${caption}\n${text.replace(/^(?=.)/gm, '    ')}`;
  return [
    `${code} (${entries[0].severity} by default)`,
    ...entries.flatMap((entry) => [
      `${entry.title}\n${'-'.repeat(entry.title.length)}`,
      ...renderEntry(entry, showFile).map((paragraph) => (paragraph.startsWith(' ') ? paragraph : wrap(paragraph))),
    ]),
  ].join('\n\n');
}

function renderManual(topics: Topic[]): string {
  const showFile = (caption: string, text: string, path: string): string =>
    `\`\`\`${path.endsWith('.json') ? 'jsonc' : path.split('.').at(-1)}\n// ${caption}\n${text}\n\`\`\``;
  const rows = topics.map(({ code, entries }) => {
    const fixable = entries.some(({ fix }) => fix === 'hasFix') ? 'yes' : 'no';
    const titles = entries.map(({ title }) => title).join('; ');
    return `| [\`${code}\`](#${code}) | ${entries[0].group} | ${entries[0].severity} | ${fixable} | ${titles} |`;
  });
  const blocks = [
    `<!-- ${notice} -->`,
    '# Diagnostics',
    '`sdkcheck explain CODE` prints an entry of this page. Carets mark the span that is reported.',
    ['| Code | Group | Default | Has a fix | Reports |', '| --- | --- | --- | --- | --- |', ...rows].join('\n'),
    ...topics.flatMap(({ code, entries }) => [
      `## ${code}`,
      ...entries.flatMap((entry) => [`### ${entry.title}`, ...renderEntry(entry, showFile)]),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

type ShowFile = (caption: string, text: string, path: string) => string;

function renderEntry({ documentation }: Entry, showFile: ShowFile): string[] {
  // A helper file is shown once, and again only where a fix changes it.
  const shown = new Map<string, string>();
  const showSample = ({ engines, file, code, files }: Sample): string[] => {
    const helpers = Object.entries(files).filter(([path, text]) => shown.get(path) !== text);
    for (const [path, text] of helpers) shown.set(path, text);
    return [
      showFile(engines ? `${file}, with ${engines}` : file, underline(code.trimEnd()), file),
      ...helpers.map(([path, text]) => showFile(path, text.trimEnd(), path)),
    ];
  };
  return [
    ...documentation.description.trim().split('\n\n'),
    ...documentation.examples.flatMap(showSample),
    ...documentation.fixes.flatMap((fix) => [fix.text, ...showSample(fix)]),
  ];
}

/** Turns `[!` and `!]` into carets under the first line of the span. */
function underline(code: string): string {
  const start = code.indexOf('[!');
  if (start < 0) return code;
  const length = code.indexOf('!]', start) - start - 2;
  const plain = code.replace('[!', '').replace('!]', '');
  const { line, column } = new Lines(plain).positionAt(start);
  const lines = plain.split('\n');
  const carets = (' '.repeat(column - 1) + '^'.repeat(length)).slice(0, lines[line - 1]?.length);
  return lines.toSpliced(line, 0, carets).join('\n');
}

function wrap(paragraph: string): string {
  return paragraph
    .replaceAll('\n', ' ')
    .replace(/(.{1,80})(?: |$)/g, '$1\n')
    .trimEnd();
}
