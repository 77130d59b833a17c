import type { Connection, Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { LiveChecker, LiveFindings } from '../session/live.ts';
import { formatFault } from '../text/input-error.ts';
import { faultDiagnostic, toLspDiagnostic } from './diagnostics.ts';
import type { OpenFile, OpenFiles } from './open-files.ts';

/** Checks open files, and tells the editor what differs from what it shows. */
export class Publisher {
  readonly #connection: Connection;
  readonly #checker: LiveChecker;
  /** By URI. The text that they were found in may have been edited since. */
  readonly #shown = new Map<string, { version: number | undefined; diagnostics: LspDiagnostic[] }>();
  #lastError = '';

  constructor(connection: Connection, checker: LiveChecker) {
    this.#connection = connection;
    this.#checker = checker;
  }

  shownIn(uri: string): readonly LspDiagnostic[] {
    return this.#shown.get(uri)?.diagnostics ?? [];
  }

  /** Brings one file up to date. `false` when it does not parse. */
  async one(file: OpenFile, files: OpenFiles, signal: AbortSignal): Promise<boolean> {
    const { path, home } = file;
    if (home === undefined) return true;
    const findings = await this.#checker.single(path, { home, overlay: files.overlay, signal });
    signal.throwIfAborted();
    this.#publishFindings(file, files, findings);
    return !findings.unparsable.includes(path);
  }

  /** Brings every open file up to date, and the manifests and settings that keep one from being checked. */
  async all(files: OpenFiles, signal: AbortSignal): Promise<void> {
    const current = new Set(files.all.map(({ uri }) => uri));
    const faults = new Map<string, Map<string, LspDiagnostic>>();
    const settings: { file: OpenFile; findings: LiveFindings }[] = [];
    for (const home of new Set(files.all.flatMap((file) => file.home ?? []))) {
      const members = files.all.filter((file) => file.home === home);
      const paths = members.map(({ path }) => path);
      const findings = await this.#checker.whole(paths, { home, overlay: files.overlay, signal });
      signal.throwIfAborted();
      for (const fault of findings.faults) {
        const { file, message } = fault;
        if (file === undefined) this.logError(formatFault(fault));
        // A syntax error in code is for the language's own server to show.
        else if (!findings.diagnostics || isSettings(file)) {
          const uri = files.uriOf(file, members[0] as OpenFile);
          faults.set(uri, (faults.get(uri) ?? new Map()).set(message, faultDiagnostic({ ...fault, file }, files)));
        }
      }
      for (const file of members) {
        if (isSettings(file.path) || faults.has(file.uri)) settings.push({ file, findings });
        else this.#publishFindings(file, files, findings);
      }
    }
    // After all packages, as those of a workspace can have faults in the same settings file.
    for (const [uri, found] of faults) this.#publish(uri, files.withUri(uri)?.version, [...found.values()]);
    for (const { file, findings } of settings) {
      if (!faults.has(file.uri)) this.#publishFindings(file, files, { diagnostics: [], ...findings });
    }
    for (const uri of this.#shown.keys()) if (!current.has(uri) && !faults.has(uri)) this.forget(uri);
  }

  forget(uri: string): void {
    if (this.#shown.delete(uri)) this.#send(uri, undefined, []);
  }

  /** Logs a failure that belongs to no file, once. */
  logError(message: string): void {
    if (message !== this.#lastError) this.#connection.console.error(message);
    this.#lastError = message;
  }

  #publishFindings(file: OpenFile, files: OpenFiles, { diagnostics, unparsable }: LiveFindings): void {
    // While the file cannot be checked, its last diagnostics stay. The editor moves them with the text.
    if ((!diagnostics || unparsable.includes(file.path)) && this.#shown.has(file.uri)) return;
    const own = diagnostics?.filter((diagnostic) => diagnostic.file === file.path) ?? [];
    this.#publish(
      file.uri,
      file.version,
      own.map((diagnostic) => toLspDiagnostic(diagnostic, file, files)),
    );
  }

  #publish(uri: string, version: number | undefined, diagnostics: LspDiagnostic[]): void {
    const next = { version, diagnostics };
    if (JSON.stringify(next) === JSON.stringify(this.#shown.get(uri))) return;
    this.#shown.set(uri, next);
    this.#send(uri, version, diagnostics);
  }

  #send(uri: string, version: number | undefined, diagnostics: LspDiagnostic[]): void {
    // It fails only when the editor has gone, which ends the server.
    this.#connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => {});
  }
}

export function isSettings(file: string): boolean {
  return /\.(?:json|yaml)$/.test(file);
}
