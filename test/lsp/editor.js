import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection } from 'vscode-languageserver/node';
import { bin } from '../cli/run.js';

const LONGEST_WAIT_MS = 120_000;

/** A client of a server in a child process. Files are named relative to `root`. */
export async function startEditor(root, { capabilities = {}, processId = null, flags = [] } = {}) {
  const child = spawn(process.execPath, [bin, 'lsp', '--stdio', ...flags], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit').then(([status]) => status);
  const connection = createMessageConnection(child.stdout, child.stdin);
  const news = new EventEmitter();
  const texts = new Map();
  const versions = new Map();
  const published = [];
  const logged = [];
  const registered = [];
  const uri = (name) => pathToFileURL(resolve(root, name)).href;
  const last = (name) => published.findLast((each) => each.uri === uri(name));
  const notify = (method, name, document, rest) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uri(name), ...document }, ...rest });
  const ask = (method, name, rest) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...rest });
  const revise = (name, text) => {
    texts.set(name, text);
    return versions.set(name, (versions.get(name) ?? 0) + 1).get(name);
  };
  const documentOf = (name) =>
    TextDocument.create('', '', 0, texts.get(name) ?? readFileSync(resolve(root, name), 'utf8'));

  connection.onNotification('textDocument/publishDiagnostics', (params) => news.emit('news', published.push(params)));
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.onRequest('client/registerCapability', ({ registrations }) => void registered.push(...registrations));
  connection.listen();
  await connection.sendRequest('initialize', { processId, rootUri: uri('.'), capabilities });
  await connection.sendNotification('initialized', {});

  const editor = {
    child,
    exited,
    connection,
    published,
    logged,
    registered,
    uri,
    open: (name, text = readFileSync(resolve(root, name), 'utf8')) =>
      notify('didOpen', name, { languageId: 'javascript', version: revise(name, text), text }),
    edit: (name, text) => notify('didChange', name, { version: revise(name, text) }, { contentChanges: [{ text }] }),
    close(name) {
      texts.delete(name);
      return notify('didClose', name);
    },
    /** Waits for diagnostics of the text as it is now that pass `test`. */
    async diagnostics(name, test = () => true) {
      const signal = AbortSignal.timeout(LONGEST_WAIT_MS);
      for (;;) {
        const { version, diagnostics } = last(name) ?? {};
        const isFresh = diagnostics && (!texts.has(name) || version === versions.get(name));
        if (isFresh && test(diagnostics)) return diagnostics;
        await once(news, 'news', { signal }).catch(() => {
          throw new Error(`Still ${JSON.stringify(last(name))} in ${name}. ${logged.join('\n')}`);
        });
      }
    },
    count: (name, count) => editor.diagnostics(name, ({ length }) => length === count),
    actions: (name, { range }) => ask('codeAction', name, { range, context: { diagnostics: [] } }),
    hover: (name, needle) =>
      ask('hover', name, { position: documentOf(name).positionAt(texts.get(name).lastIndexOf(needle) + 1) }),
    textAt: (name, range) => documentOf(name).getText(range),
    /** The text of a file after an action. */
    applied: (name, { edit }) => TextDocument.applyEdits(documentOf(name), edit.changes[uri(name)]),
    async quit() {
      if (child.exitCode === null) {
        await connection.sendRequest('shutdown');
        await connection.sendNotification('exit');
      }
      connection.dispose();
      return exited;
    },
  };
  return editor;
}
