// The language server: it turns an editor's messages into checks, and findings into diagnostics and actions.
// It must not know how a package is read or analysed, which is the session's job.
import { Console } from 'node:console';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  StreamMessageWriter,
  TextDocuments,
  TextDocumentSyncKind,
  type CodeAction,
  type CodeActionParams,
  type Hover,
  type HoverParams,
  type MarkupKind,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import type { CheckOptions } from '../findings/result.ts';
import { LiveChecker } from '../session/live.ts';
import { InputError } from '../text/input-error.ts';
import { codeActions, sharesLine } from './code-actions.ts';
import { hoverContent } from './hover.ts';
import { enforceLifecycle } from './lifecycle.ts';
import { markLength, OpenFiles } from './open-files.ts';
import { Publisher } from './publisher.ts';
import { Scheduler } from './scheduler.ts';

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  hoverProvider: true,
};
const WATCHED = [
  '**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx,json}',
  '**/{.npmignore,.gitignore,.vscodeignore,.browserslistrc,pnpm-workspace.yaml}',
];
/** How often the disk is looked at for an editor that does not watch it. */
const POLL_MS = 2000;

/** Serves one editor on stdin and stdout. The process ends when told to, when stdin closes, or when the editor dies. */
export function serve(version: string, options: Pick<CheckOptions, 'customRules'>): void {
  // What a custom rule prints must not corrupt the protocol on stdout.
  globalThis.console = new Console(process.stderr);
  const writer = new StreamMessageWriter(process.stdout);
  // The declared overloads take two streams or two wrappers. Only a stream for input makes its end the server's end.
  const output = writer as unknown as NodeJS.WritableStream;
  const connection = createConnection(process.stdin, output, { messageStrategy: enforceLifecycle(writer) });
  const documents = new TextDocuments(TextDocument);
  const checker = new LiveChecker(options);
  const publisher = new Publisher(connection, checker);
  const openFiles = (): OpenFiles => new OpenFiles(documents.all());
  const scheduler = new Scheduler(publisher, openFiles);
  let canWatch = false;
  let hoverFormats: MarkupKind[] | undefined;
  let poll: NodeJS.Timeout | undefined;

  connection.onInitialize(({ capabilities }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    hoverFormats = capabilities.textDocument?.hover?.contentFormat;
    return { capabilities: CAPABILITIES, serverInfo: { name: 'sdkcheck', version } };
  });
  connection.onInitialized(() => {
    const startPolling = (): void => void (poll = setInterval(() => scheduler.startIfIdle(), POLL_MS).unref());
    if (!canWatch) return startPolling();
    const watchers = WATCHED.map((globPattern) => ({ globPattern }));
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(startPolling);
  });
  connection.onShutdown(() => {
    clearInterval(poll);
    scheduler.stop();
  });
  process.on('exit', () => checker.close());

  // Opening a document is also announced as a change to it.
  const justOpened = new Set<string>();
  documents.onDidOpen(({ document }) => justOpened.add(document.uri));
  documents.onDidChangeContent(({ document: { uri } }) =>
    justOpened.delete(uri) ? scheduler.openedOrClosed() : scheduler.edited(uri),
  );
  documents.onDidClose(({ document }) => {
    publisher.forget(document.uri);
    scheduler.openedOrClosed();
  });
  documents.onDidSave(() => scheduler.restart());
  connection.onDidChangeWatchedFiles(() => scheduler.restart());

  connection.onCodeAction(
    async ({ textDocument: { uri }, range, context }: CodeActionParams): Promise<CodeAction[]> => {
      // Editors ask whenever the cursor moves.
      const isNear = [...publisher.shownIn(uri), ...context.diagnostics].some((each) => sharesLine(each.range, range));
      const isWanted = context.only?.some((kind) => kind === '' || kind === CodeActionKind.QuickFix) ?? true;
      if (!isNear || !isWanted) return [];
      const files = openFiles();
      const file = files.withUri(uri);
      const home = file?.home;
      if (!file || home === undefined) return [];
      // Checked again, so that the edits fit the manifest as it is now.
      const { diagnostics = [] } = await scheduler.ahead(() =>
        checker.single(file.path, { home, overlay: files.overlay }),
      );
      return codeActions(diagnostics, range, file, files);
    },
  );

  connection.onHover(async ({ textDocument: { uri }, position }: HoverParams): Promise<Hover | null> => {
    const files = openFiles();
    const file = files.withUri(uri);
    const home = file?.home;
    if (!file || home === undefined) return null;
    const document = TextDocument.create(uri, '', file.version, file.text);
    const mark = markLength(file.text);
    const offset = document.offsetAt(position) - mark;
    const features = await scheduler
      .ahead(() => checker.featuresAt(file.path, offset, { home, overlay: files.overlay }))
      .catch((error: unknown) => (error instanceof InputError ? [] : Promise.reject(error)));
    const span = features[0]?.span;
    if (!span) return null;
    return {
      contents: hoverContent(features, hoverFormats),
      range: { start: document.positionAt(span.start + mark), end: document.positionAt(span.end + mark) },
    };
  });

  documents.listen(connection);
  connection.listen();
}
