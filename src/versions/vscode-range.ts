import { semverNotation, type Notation } from './notation.ts';
import { ReleaseSet } from './release-set.ts';
import { makeVersion } from './version.ts';

const TERM = /^(\^|>=)?(\d+)\.(\d+|x)\.(\d+|x)(?:-.*)?$/;
const ALL_OF_1 = ReleaseSet.between(makeVersion(1), makeVersion(2));

export const vscodeNotation: Notation = {
  ...semverNotation,
  parse: (text) => parseVscodeRange(text) ?? semverNotation.parse(text),
};

/**
 * The releases that accept an `engines.vscode`, by VS Code's own rules. They are not semver's: `^0.10.1` also admits
 * every 1.x. `undefined` for anything but one term with three parts, which is all that VS Code reads.
 */
export function parseVscodeRange(text: string): ReleaseSet | undefined {
  const [, operator, ...parts] = TERM.exec(text.trim()) ?? [];
  const [major, minor, patch] = parts.map((part) => (part === 'x' ? undefined : Number(part)));
  if (major === undefined) return undefined;
  const start = makeVersion(major, minor, patch);
  if (operator === '>=') return ReleaseSet.between(start);

  const isCaret = operator === '^';
  const anyMinor = minor === undefined || (isCaret && major > 0);
  if (!anyMinor && !isCaret && patch !== undefined) return ReleaseSet.between(start, start + 1);
  const own = ReleaseSet.between(start, anyMinor ? makeVersion(major + 1) : makeVersion(major, minor + 1));
  return major === 0 ? own.union(ALL_OF_1) : own;
}
