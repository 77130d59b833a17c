/** A string, or arrays and objects of them. */
export type Constant = string | Constant[] | { [key: string]: Constant };

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|'[^'\\\n]*'|"[^"\\\n]*"|`[^`\\$]*`|\.\.\.|[\w$]+|\S/g;

class NotConstant extends Error {}

/**
 * What a JSON file or a module exports, if it does nothing but declare constants and export one, as in
 * `module.exports = ['chrome >= 90']`. The text is read and never run.
 */
export function constantExport(text: string): Constant | undefined {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  try {
    return new Reader(tokens).module();
  } catch (error) {
    if (error instanceof NotConstant || error instanceof RangeError) return undefined;
    throw error;
  }
}

class Reader {
  readonly #tokens: readonly string[];
  readonly #variables = new Map<string, Constant>();
  #at = 0;

  constructor(tokens: readonly string[]) {
    this.#tokens = tokens;
  }

  module(): Constant | undefined {
    let exported = /^[[{]$/.test(this.#tokens[0] ?? '') ? this.#value() : undefined;
    while (this.#at < this.#tokens.length) {
      if (this.#take(';') || this.#take("'use strict'") || this.#take('"use strict"')) continue;
      if (this.#take('module', '.', 'exports', '=') || this.#take('export', 'default')) exported = this.#value();
      else if (this.#take('const') || this.#take('let') || this.#take('var')) {
        const name = this.#next();
        this.#expect('=');
        this.#variables.set(name, this.#value());
      } else throw new NotConstant();
    }
    return exported;
  }

  #value(): Constant {
    if (this.#take('[')) return this.#items(']', () => (this.#take('...') ? this.#value() : [this.#value()])).flat();
    if (this.#take('{')) return Object.fromEntries(this.#items('}', () => this.#property()));
    const token = this.#next();
    const value = unquoted(token) ?? this.#variables.get(token);
    if (value === undefined) throw new NotConstant();
    return value;
  }

  #property(): [string, Constant] {
    if (this.#tokens[this.#at + 1] !== ':') return [this.#tokens[this.#at] ?? '', this.#value()];
    const key = this.#next();
    this.#expect(':');
    return [unquoted(key) ?? key, this.#value()];
  }

  #items<Item>(closer: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#take(closer)) {
      items.push(read());
      if (this.#tokens[this.#at] !== closer) this.#expect(',');
    }
    return items;
  }

  #next(): string {
    return this.#tokens[this.#at++] ?? '';
  }

  #take(...expected: string[]): boolean {
    const matches = expected.every((token, i) => this.#tokens[this.#at + i] === token);
    if (matches) this.#at += expected.length;
    return matches;
  }

  #expect(token: string): void {
    if (!this.#take(token)) throw new NotConstant();
  }
}

function unquoted(token: string): string | undefined {
  return /^['"`][^]/.test(token) ? token.slice(1, -1) : undefined;
}
