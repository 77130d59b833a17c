// This folder decides which code the targets other than Node.js hold to a promise. It runs no rule.
import { isBuiltin } from 'node:module';
import type { Node } from 'typescript/ast';
import type { Load } from '../../analysis/program/loads.ts';
import type { PackageCode } from '../../analysis/program/package-code.ts';
import type { Source } from '../../analysis/program/source.ts';
import { isFunction, K } from '../../analysis/syntax/kinds.ts';
import type { Entry, Layout } from '../../modules/index.ts';
import { isForNodeToo, mayBeForPages } from '../../modules/layout/browser-entries.ts';
import { valueAt } from '../../project/json-file.ts';
import type { Floor, Package } from '../../project/model.ts';
import { relativePath } from '../../text/paths.ts';

/** Built-in modules of Node.js that bundlers have long supplied, so that code for browsers imports them too. */
const SHIMMED = /^(assert|buffer|events|path|process|punycode|querystring|stream|string_decoder|timers|url|util)$/;
const BRANCHES = new Set([K.IfStatement, K.TryStatement, K.ConditionalExpression, K.SwitchStatement]);
/** Modules that only an application built on Node.js has. */
const OF_HOSTS = new Set(['vscode', 'electron']);

/**
 * The code that is held to the browserslist. That list is often for a demo, or a setting of Babel in a tool for Node.js.
 * So an entry point that cannot load without a module of Node.js is left out, unless the manifest names it for browsers.
 */
export function browserCode(
  pkg: Package,
  named: Layout,
  node: PackageCode,
  read: (layout: Layout) => PackageCode,
): PackageCode {
  const layout = isForNodeToo(pkg.root) ? named : withDeepImports(pkg, named, node);
  const code = read(layout);
  const dropped = new Map<Entry, string>();
  for (const entry of layout.entries.filter(({ isForBrowsers }) => !isForBrowsers)) {
    const builtin = builtinNeededBy(entry.file, code, pkg);
    if (builtin) dropped.set(entry, `${relativePath(pkg.directory, entry.file)} (${builtin})`);
  }
  if (dropped.size === 0) return code;

  const entries = layout.entries.filter((entry) => !dropped.has(entry));
  const files = new Map(layout.files);
  for (const { file: path } of dropped.keys()) {
    const file = files.get(path);
    if (file) files.set(path, { ...file, role: 'foreign' });
  }
  const names = [...new Set(dropped.values())];
  const listed = names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
  const note = `Not held to the browserslist, as only Node.js can load it: ${listed}.`;
  return read({ ...layout, files, entries, notes: [...layout.notes, note] });
}

/** In a package that is not for Node.js, a file that only a deep import could load is there for browsers. */
function withDeepImports(pkg: Package, layout: Layout, node: PackageCode): Layout {
  const deep = [...node.sources.values()]
    .filter((source) => node.isOrphan(source) && mayBeForPages(pkg.root, source.file.path))
    .map(({ file }): Entry => ({ file: file.path, needs: [], unless: [], via: 'exports', isMatched: true }));
  return { ...layout, entries: [...layout.entries, ...deep] };
}

/** The first module of Node.js that loading a file is sure to load. */
function builtinNeededBy(path: string, code: PackageCode, { manifest, root }: Package): string | undefined {
  const mayBeShimmed = !isForNodeToo(root) || manifest?.value.browser !== undefined;
  const isSupplied = (name: string): boolean =>
    (mayBeShimmed && SHIMMED.test(name)) ||
    ['browser', 'dependencies'].some((field) => valueAt(manifest?.value, [field, name]) !== undefined);
  const loaded = new Set<Source | undefined>([code.sources.get(path)]);
  for (const source of loaded) {
    for (const { specifier = '', targets } of source ? code.loadsBy(source).filter(isUnconditional) : []) {
      if (targets.length === 0 && (isBuiltin(specifier) || OF_HOSTS.has(specifier)) && !isSupplied(specifier))
        return specifier;
      for (const { file } of targets) loaded.add(code.sources.get(file));
    }
  }
  return undefined;
}

function isUnconditional({ how, site }: Load): boolean {
  if (how !== 'require') return how === 'static';
  for (let node: Node | undefined = site; node; node = node.parent) {
    const operator = (node as { operatorToken?: Node }).operatorToken?.kind ?? K.EqualsToken;
    if (isFunction(node) || BRANCHES.has(node.kind) || operator !== K.EqualsToken) return false;
  }
  return true;
}

/**
 * The promises of a package, once its code is known. Browsers are not checked if they load none of it, and a package
 * that is all for browsers need not say which releases of Node.js it runs on.
 */
export function floorsOver(pkg: Package, graphs: readonly PackageCode[]): Floor[] {
  const browser = graphs.find(({ layout }) => layout.target.name === 'browsers');
  if (!browser) return pkg.floors;
  if (browser.sources.size === 0) {
    const unchecked = 'no code that ships is for browsers';
    return pkg.floors.map((floor) => (floor.sdk === 'browsers' ? { ...floor, unchecked, note: undefined } : floor));
  }
  const [node] = graphs;
  const isAllForBrowsers = [...(node?.sources.keys() ?? [])].every((path) => browser.sources.has(path));
  return pkg.floors.filter(({ origin }) => !isAllForBrowsers || (origin !== 'missing' && origin !== 'running'));
}
