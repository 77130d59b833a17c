/** UTF-16 offsets into a file's text, which has no byte-order mark. */
export interface Span {
  start: number;
  end: number;
}

/** Counted from 1, the column in UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and positions. Lines end as editors see them: at CRLF, LF or CR. */
export class Lines {
  readonly text: string;
  readonly #starts = [0];

  constructor(text: string) {
    this.text = text;
    const lineEnd = /\r\n?|\n/g;
    while (lineEnd.test(text)) this.#starts.push(lineEnd.lastIndex);
  }

  get count(): number {
    return this.#starts.length;
  }

  positionAt(offset: number): Position {
    let low = 0;
    for (let high = this.#starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.#starts[low] ?? 0) + 1 };
  }

  offsetAt({ line, column }: Position): number {
    return Math.min((this.#starts[line - 1] ?? this.text.length) + column - 1, this.text.length);
  }

  /** The text of a line, without its end. */
  lineText(line: number): string {
    return this.text.slice(this.#starts[line - 1] ?? this.text.length, this.#starts[line]).replace(/\r?\n$|\r$/, '');
  }
}
