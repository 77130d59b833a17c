import { defineRule, type Feature, type Need, type PackageContext, type Span } from '../src/rule/index.ts';
import { flagsInShell, shellWords } from '../src/sdk/node/command-line.ts';

const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];
const START_SCRIPTS = ['prestart', 'start', 'poststart'];

/** A command-line flag that a promised release refuses: in code, in a hashbang, or in a script of the manifest. */
export const flags = defineRule({
  name: 'flags',
  sdk: 'node',
  file(context) {
    for (const { feature, ...use } of context.refusedFlags()) need(context, feature, use);
    const { text, entryOn } = context.file;
    const hashbang = /^#!(.*)/.exec(text)?.[1] ?? '';
    for (const { feature, start, name } of flagsInShell(context.feature, shellWords(hashbang, 2)))
      need(context, feature, { at: { start, end: start + name.length }, lacking: entryOn.minus(feature.available) });
  },
  package(context) {
    const { manifest } = context;
    if (!manifest) return;
    // The start script of a library is for its authors, unless it runs a file that ships.
    const isForUsers = ({ line }: Script): boolean =>
      manifest.value.private === true || shellWords(line).some(({ text }) => namesShippedFile(context, text));
    const scripts = [
      ...scriptsRunBy(context, INSTALL_SCRIPTS),
      ...scriptsRunBy(context, START_SCRIPTS).filter(isForUsers),
    ];
    for (const { line, span } of scripts) {
      for (const { feature, name } of flagsInShell(context.feature, shellWords(line))) {
        const start = manifest.text.indexOf(name, span.start);
        const exact = start >= 0 && start < span.end ? { start, end: start + name.length } : span;
        need(context, feature, { at: { ...exact, file: manifest.path } });
      }
    }
  },
});

interface Script {
  line: string;
  span: Span;
}

/** Those scripts, and the ones that they run in turn. */
function scriptsRunBy({ manifest }: PackageContext, first: readonly string[]): Script[] {
  const lines = manifest?.value.scripts as Record<string, unknown> | null | undefined;
  const scripts: Script[] = [];
  const names = new Set(first);
  for (const name of names) {
    const line = lines?.[name];
    const span = typeof line === 'string' && manifest?.spanOf(['scripts', name]);
    if (!span) continue;
    scripts.push({ line, span });
    for (const [, next = ''] of line.matchAll(/\b(?:npm run(?:-script)?|(?:yarn|pnpm)(?: run)?) ([\w:.-]+)/g))
      names.add(next);
  }
  return scripts;
}

function namesShippedFile({ ships }: PackageContext, word: string): boolean {
  const path = word.replace(/^\.\//, '');
  return path === '.' || ships(path) || ships(`${path}.js`) || ships(`${path}/index.js`);
}

function need(context: PackageContext, { id, available }: Feature, use: Omit<Need, 'feature'>): void {
  const [, variable, flag] = /^(?:(\w+)=)?(.*)$/.exec(id) ?? [];
  const title = `The flag ${flag}${variable ? ` in ${variable}` : ''}`;
  // A hole between a backport and its release is worded, and weighed, as for any other feature.
  const isGap = available.has(context.promised.first ?? 0) && available.intervals.at(-1)?.end === Infinity;
  context.need({ ...use, feature: { id, title, available }, name: isGap ? undefined : 'flagRefused' });
}
