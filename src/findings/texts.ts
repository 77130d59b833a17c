import type { Tree } from '../analysis/syntax/tree.ts';
import type { Disk } from '../project/index.ts';
import { Lines, type Span } from '../text/lines.ts';
import { relativePath } from '../text/paths.ts';
import { directivesIn, type Directive } from './directives.ts';
import type { Location } from './result.ts';

/** The files that findings stand in, each read once. */
export class Texts {
  readonly root: string;
  readonly #disk: Disk;
  readonly #treeOf: (path: string) => Tree | undefined;
  readonly #lines = new Map<string, Lines>();
  readonly #directives = new Map<string, Directive[]>();

  constructor(root: string, disk: Disk, treeOf: (path: string) => Tree | undefined) {
    this.root = root;
    this.#disk = disk;
    this.#treeOf = treeOf;
  }

  text(path: string): string {
    return this.#treeOf(path)?.text ?? this.lines(path).text;
  }

  tree(path: string): Tree | undefined {
    return this.#treeOf(path);
  }

  lines(path: string): Lines {
    let lines = this.#lines.get(path);
    if (!lines) this.#lines.set(path, (lines = new Lines(this.#treeOf(path)?.text ?? this.#disk.read(path) ?? '')));
    return lines;
  }

  directives(path: string): readonly Directive[] {
    let directives = this.#directives.get(path);
    if (!directives) {
      directives = path.endsWith('.json') ? [] : directivesIn(this.text(path), this.#treeOf(path));
      this.#directives.set(path, directives);
    }
    return directives;
  }

  locate(path: string, { start, end }: Span): Location {
    const lines = this.lines(path);
    const last = lines.positionAt(end);
    return {
      file: relativePath(this.root, path),
      ...lines.positionAt(start),
      endLine: last.line,
      endColumn: last.column,
    };
  }
}
