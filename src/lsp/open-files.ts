import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Position, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { homeOf } from '../session/live.ts';
import type { Location } from '../findings/result.ts';
import { createDisk } from '../project/index.ts';
import { normalizePath, parentOf, relativePath } from '../text/paths.ts';

export interface OpenFile {
  uri: string;
  version: number;
  text: string;
  /** Normalised. */
  path: string;
  /** The package that it is checked with, if any. */
  home: string | undefined;
}

/** The editor's documents at one moment. Translates between its names and positions, and the checker's. */
export class OpenFiles {
  readonly all: readonly OpenFile[];
  readonly overlay: Readonly<Record<string, string>>;

  constructor(documents: readonly TextDocument[]) {
    const files = documents.flatMap((document) => {
      const { uri, version } = document;
      const path = pathOf(uri);
      return path === undefined ? [] : [{ uri, version, text: document.getText(), path: normalizePath(path) }];
    });
    this.overlay = Object.fromEntries(files.map(({ path, text }) => [path, text]));
    const disk = createDisk(this.overlay);
    this.all = files.map((file) => {
      let home: { path: string | undefined } | undefined;
      return {
        ...file,
        get home() {
          return (home ??= { path: homeOf(file.path, disk) }).path;
        },
      };
    });
  }

  withUri(uri: string): OpenFile | undefined {
    return this.all.find((file) => file.uri === uri);
  }

  /** The editor's URI for a file. For one that is not open it is built from that of `near`, to keep any symbolic link. */
  uriOf(path: string, near: OpenFile): string {
    const open = this.all.find((file) => file.path === path);
    if (open) return open.uri;
    const spelt = resolve(dirname(fileURLToPath(near.uri)), relativePath(parentOf(near.path), path));
    return pathToFileURL(basename(spelt) === basename(path) && normalizePath(spelt) === path ? spelt : path).href;
  }

  rangeOf({ file, line, column, endLine, endColumn }: Location): Range {
    const text = this.overlay[file];
    const at = (row: number, place: number): Position => ({
      line: row - 1,
      character: place - 1 + (row === 1 ? markLength(text) : 0),
    });
    return { start: at(line, column), end: at(endLine, endColumn) };
  }
}

/** The checker does not count a byte-order mark, but an editor that has one in its text does. */
export function markLength(text: string | undefined): number {
  return text?.startsWith('\uFEFF') ? 1 : 0;
}

/** `undefined` for a URI that is no file, such as `untitled:` or `git:`. */
function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
