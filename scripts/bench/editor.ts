// Edits webpack's `lib` through the language server, and reports the time to fresh diagnostics and the memory in use.
import { execFileSync, spawn } from 'node:child_process';
import { EventEmitter, on } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection, type PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { PackageCache } from '../../src/derive/package-cache.ts';

const [NAME, VERSION] = ['webpack', '5.97.1'];
const EDITS = Number(process.argv[2] ?? 1000);
const OPEN_FILES = 20;
const EDITS_IN_A_ROW = 5;
const EDITS_BETWEEN_PAUSES = OPEN_FILES * EDITS_IN_A_ROW;
/** Long enough for the check of the whole package that follows a pause, whose memory counts too. */
const PAUSE_MS = 4000;

interface Document {
  name: string;
  uri: string;
  text: string;
  version: number;
  times: number[];
}

const cache = new PackageCache(process.cwd(), console.error);
await cache.download(NAME, [VERSION]);
const documents = spreadBySize(join(cache.folder(NAME, VERSION), 'lib'));

const bin = fileURLToPath(new URL('../../../bin/sdkcheck.js', import.meta.url));
const server = spawn(process.execPath, [bin, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
const connection = createMessageConnection(server.stdout, server.stdin);
const news = new EventEmitter();
connection.onNotification('textDocument/publishDiagnostics', (params: unknown) => void news.emit('published', params));
connection.listen();
await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
await connection.sendNotification('initialized', {});

const opening: number[] = [];
for (const document of documents) {
  const { uri, text, version } = document;
  opening.push(await timed(document, 'didOpen', { textDocument: { uri, text, version, languageId: 'javascript' } }));
}
console.log(`${NAME}@${VERSION}, ${availableParallelism()} cores, Node.js ${process.versions.node}`);
console.log(
  `First diagnostics after ${opening[0]?.toFixed(0)} ms; of each further file, ${summary(opening.slice(1))}\n`,
);

console.log('edits  server MiB  compiler MiB  load');
for (let count = 1; count <= EDITS; count++) {
  await edit(documents[Math.floor((count - 1) / EDITS_IN_A_ROW) % documents.length] as Document, count);
  if (count % EDITS_BETWEEN_PAUSES !== 0) continue;
  await sleep(PAUSE_MS);
  const [own, compiler] = memory().map((mebibytes) => mebibytes.toFixed(0));
  console.log(`${String(count).padStart(5)}${own?.padStart(12)}${compiler?.padStart(14)}  ${loadavg()[0]?.toFixed(1)}`);
}
const largest = documents[0] as Document;
console.log(`\nFrom an edit to its diagnostics: ${summary(documents.flatMap(({ times }) => times))}`);
console.log(`In the largest file, ${largest.name}: ${summary(largest.times)}`);
await connection.sendRequest('shutdown');
await connection.sendNotification('exit');

/** Files at even steps through the code, largest first, so that a file counts by its size: that is where edits land. */
function spreadBySize(folder: string): Document[] {
  const all = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') }))
    .sort((a, b) => b.text.length - a.text.length);
  const step = all.reduce((sum, { text }) => sum + text.length, 0) / OPEN_FILES;
  const chosen: Document[] = [];
  let passed = 0;
  for (const file of all) {
    if (passed >= chosen.length * step)
      chosen.push({ ...file, uri: pathToFileURL(join(folder, file.name)).href, version: 1, times: [] });
    passed += file.text.length;
  }
  return chosen;
}

/** Each edit gives a text never seen before, and adds or takes away a finding. */
async function edit(document: Document, count: number): Promise<void> {
  const isTooNew = count % 2 === 0;
  const text = `${document.text}require("fs").${isTooNew ? 'cpSync' : 'renameSync'}("a", "${count}");\n`;
  const line = document.text.split('\n').length - 1;
  const params = { textDocument: { uri: document.uri, version: ++document.version }, contentChanges: [{ text }] };
  const time = await timed(document, 'didChange', params, ({ diagnostics }) => {
    if (diagnostics.some(({ range }) => range.start.line === line) !== isTooNew)
      throw new Error(`Wrong diagnostics after edit ${count}, in ${document.name}`);
  });
  document.times.push(time);
}

async function timed(
  { uri, version }: Document,
  method: string,
  params: object,
  verify?: (published: PublishDiagnosticsParams) => void,
): Promise<number> {
  const stream = on(news, 'published', { signal: AbortSignal.timeout(120_000) });
  const start = performance.now();
  await connection.sendNotification(`textDocument/${method}`, params);
  for await (const [published] of stream as AsyncIterable<[PublishDiagnosticsParams]>) {
    if (published.uri !== uri || published.version !== version) continue;
    verify?.(published);
    break;
  }
  return performance.now() - start;
}

/** Resident MiB of the server, and of its children. */
function memory(): number[] {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/).map(Number));
  return [0, 1].map((column) =>
    rows.filter((row) => row[column] === server.pid).reduce((sum, [, , kibibytes = 0]) => sum + kibibytes / 1024, 0),
  );
}

function summary(times: readonly number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): string | undefined => sorted[Math.floor(sorted.length * share)]?.toFixed(0);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`;
}
