import { isObject } from '../project/json-file.ts';
import type { Requirements, Target } from '../sdk/target.ts';

export type LoadMethod = 'require' | 'import';

/** A path in `exports` or `imports` as written, and the releases that take it. */
export interface Branch extends Requirements {
  path: string;
}

/** The paths that a target may take in a tree of conditions. */
export function branchesOf(tree: unknown, how: LoadMethod, target: Target): Branch[] {
  const branches: Branch[] = [];
  const unless: string[] = [];
  /** Says whether the search ends here for every release that gets here. */
  const visit = (node: unknown, needs: readonly string[]): boolean => {
    if (typeof node === 'string') branches.push({ path: node, needs, unless: [...unless] });
    if (Array.isArray(node)) return node.some((fallback) => fallback !== null && visit(fallback, needs));
    if (!isObject(node)) return true;
    return Object.entries(node).some(([condition, child]) => {
      if (condition === how || target.conditions.has(condition)) return visit(child, needs);
      const feature = target.versionedConditions.get(condition);
      if (feature && visit(child, [...needs, feature])) unless.push(feature);
      return false;
    });
  };
  visit(tree, []);
  return branches;
}

/** Every path in a tree of conditions, whoever takes it. */
export function allPathsOf(tree: unknown): string[] {
  if (typeof tree === 'string') return [tree];
  return typeof tree === 'object' && tree !== null ? Object.values(tree).flatMap(allPathsOf) : [];
}

/** `exports` with its short forms spelt out. */
export function subpathsOf(exports: unknown): Record<string, unknown> {
  if (exports === undefined || exports === null) return {};
  return isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
}

/** A key of `exports` or `imports` that fits a subpath, and the text that its wildcard stands for. */
export interface SubpathMatch {
  key: string;
  star: string;
}

/** The keys that fit a subpath, the best first. A release takes the first whose form it knows. */
export function matchingKeys(map: Record<string, unknown>, subpath: string): SubpathMatch[] {
  if (Object.hasOwn(map, subpath)) return [{ key: subpath, star: '' }];
  const fixed = (key: string): number => asPattern(key).indexOf('*');
  return Object.keys(map)
    .flatMap((key) => {
      const star = starOf(key, subpath);
      return star === undefined ? [] : [{ key, star }];
    })
    .sort((a, b) => fixed(b.key) - fixed(a.key) || b.key.length - a.key.length);
}

export function matchSubpath(map: Record<string, unknown>, subpath: string): SubpathMatch | undefined {
  return matchingKeys(map, subpath)[0];
}

/** The feature that a release needs to know a key of this form, if it needs one. */
export function featureOfKey(key: string): string | undefined {
  if (key.includes('*')) return key.endsWith('*') ? 'manifest.exportsPatterns' : 'manifest.exportsPatternTrailers';
  return key.endsWith('/') ? 'manifest.folderMappings' : undefined;
}

export function isPattern(text: string): boolean {
  return asPattern(text).includes('*');
}

/** What the wildcard of `pattern` must stand for to give `text`. */
export function starOf(pattern: string, text: string): string | undefined {
  const [head = '', ...rest] = asPattern(pattern).split('*');
  if (rest.length === 0 || !text.startsWith(head)) return undefined;
  const length = (text.length - head.length - rest.join('').length) / rest.length;
  const star = text.slice(head.length, head.length + length);
  return length > 0 && fillPattern(pattern, star) === text ? star : undefined;
}

export function fillPattern(pattern: string, star: string): string {
  return asPattern(pattern).split('*').join(star);
}

/** A closing slash is the old way to map a folder. */
function asPattern(text: string): string {
  return text.endsWith('/') ? `${text}*` : text;
}
