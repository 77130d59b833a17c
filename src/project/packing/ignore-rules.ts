import { Minimatch } from 'minimatch';
import { foldersOf } from '../../text/paths.ts';

/** A line of an ignore file, as npm reads it. */
export class IgnoreRule {
  /** The line starts with `!`, so what it matches is kept. */
  readonly keeps: boolean;
  readonly #glob: Minimatch;
  /** It names no folder, so it holds at any depth. */
  readonly #isFloating: boolean;

  /** A piece of text, in lower case, that every path that it matches has. Matching a glob is slow. */
  readonly #sample: string;

  constructor(line: string) {
    const words = /[[{(\\]|\.\.|[^ -~]/.test(line) ? [] : (line.toLowerCase().match(/[\w-][\w.-]*/g) ?? []);
    this.#sample = words.reduce((longest, word) => (word.length > longest.length ? word : longest), '');
    this.#glob = new Minimatch(line, { matchBase: true, dot: true, flipNegate: true, nocase: true });
    this.keeps = this.#glob.negate;
    this.#isFloating = this.#glob.globParts.some((parts) => parts.length <= (parts.at(-1) ? 1 : 2));
  }

  /** `path` is relative to the rule's folder. */
  matches(path: string, isPrefix = false): boolean {
    if (!isPrefix && !path.toLowerCase().includes(this.#sample)) return false;
    return this.#glob.match(`/${path}`, isPrefix) || this.#glob.match(path, isPrefix);
  }

  /** Whether it matches a folder or, if it keeps, could match something inside. */
  matchesFolder(path: string): boolean {
    const decides = (each: string): boolean => this.matches(`${each}/`) || (this.keeps && this.matches(each, true));
    const name = path.slice(path.lastIndexOf('/') + 1);
    return this.matches(path) || decides(path) || (this.#isFloating && name !== path && decides(name));
  }
}

export function parseIgnoreFile(text: string): IgnoreRule[] {
  const lines = text.split(/\r?\n/).map((line) => line.trim());
  return lines.filter((line) => line !== '' && !line.startsWith('#')).map((line) => new IgnoreRule(line));
}

/** The ignore files of a package, applied as npm does. That is not quite as git does: `!lib/a.js` opens `lib` too. */
export class IgnoreTree {
  readonly #rulesIn: (folder: string) => readonly IgnoreRule[];
  readonly #entered = new Map<string, boolean>([['', true]]);
  readonly #whole = new Map<string, boolean>();

  /** `rulesIn` takes a folder relative to the package, which is `''` for its top. */
  constructor(rulesIn: (folder: string) => readonly IgnoreRule[]) {
    this.#rulesIn = rulesIn;
  }

  keepsFile(path: string): boolean {
    return this.enters(folderOf(path)) && this.#verdict(path, false);
  }

  /** Whether anything in a folder may be kept. */
  enters(folder: string): boolean {
    let verdict = this.#entered.get(folder);
    if (verdict === undefined)
      this.#entered.set(folder, (verdict = this.enters(folderOf(folder)) && this.#verdict(folder, true)));
    return verdict;
  }

  /** The last rule that matches decides, and those of deeper folders come later. */
  #verdict(path: string, isFolder: boolean): boolean {
    let isKept = true;
    for (const folder of ['', ...foldersOf(path.replace(/\/$/, ''))]) {
      const rules = this.#rulesIn(folder);
      // A folder that is only passed through cannot bring back what the rules above it leave out.
      if (!isKept && rules.length > 0 && !this.#isKeptWhole(folder)) continue;
      const relative = folder ? path.slice(folder.length + 1) : path;
      isKept =
        rules.findLast((rule) => (isFolder ? rule.matchesFolder(relative) : rule.matches(relative)))?.keeps ?? isKept;
    }
    return isKept;
  }

  #isKeptWhole(folder: string): boolean {
    let verdict = this.#whole.get(folder);
    if (verdict === undefined)
      this.#whole.set(folder, (verdict = this.#verdict(folder, false) || this.#verdict(`${folder}/`, false)));
    return verdict;
  }
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}
