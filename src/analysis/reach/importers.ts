import type { Node } from 'typescript/ast';
import type { Interpreter } from '../values/interpreter.ts';
import { bundledModuleOf, loadsOfId } from '../program/bundles.ts';
import type { Load } from '../program/loads.ts';
import { is, K } from '../syntax/kinds.ts';
import { keyOf } from '../syntax/nodes.ts';
import { treeOf } from '../syntax/tree.ts';
import { isReExport } from '../interpreter/modules.ts';
import { CALL } from './sinks.ts';

/** Where something that a module exports goes next: into an expression, a name, other exports, or outside the package. */
export interface Importer {
  at: 'value' | 'target' | 'exports' | 'outside';
  node: Node;
  path: readonly string[];
}

/** `path` says where it is in the exports of `unit`, a file or a bundled module. */
export function importersOf({ code }: Interpreter, unit: Node, path: readonly string[]): Importer[] {
  const access = bundledModuleOf(unit)?.access;
  if (access && 'wrapper' in access) return [{ at: 'value', node: access.wrapper, path: [CALL, ...path] }];
  if (access) return loadsOfId(treeOf(unit), access.id).map((node) => ({ at: 'value', node, path }));

  const source = code.sourceOf(unit);
  const importers: Importer[] = [];
  const loads = code.loadersOf(source).map(({ load }) => load);
  if (code.rootsOf(source).length > 0 || loads.some(({ how }) => how === 'guessed')) {
    importers.push({ at: 'outside', node: source.tree.root.endOfFileToken, path });
  }
  return [...importers, ...loads.flatMap((load) => importersAt(load, path))];
}

export function importersAt({ site, how, from }: Load, path: readonly string[]): Importer[] {
  if (how === 'guessed') return [];
  const { root } = from.tree;
  if (isReExport(site)) return [{ at: 'exports', node: root, path }];
  if (is(site, K.ImportEqualsDeclaration)) return [{ at: 'target', node: site.name, path }];

  const [first, ...rest] = path;
  const taken = (name: string | undefined): readonly string[] | undefined =>
    name === first ? rest : name === 'default' ? path : undefined;
  const importers: Importer[] = [];
  const add = (at: Importer['at'], node: Node | undefined, to: readonly string[] | undefined): void => {
    if (node && to) importers.push({ at, node, path: to });
  };
  if (is(site, K.ImportDeclaration)) {
    const named = site.importClause?.namedBindings;
    add('target', site.importClause?.name, taken('default'));
    if (is(named, K.NamespaceImport)) add('target', named.name, path);
    else
      for (const { name, propertyName } of named?.elements ?? [])
        add('target', name, taken(keyOf(propertyName ?? name)));
  } else if (is(site, K.ExportDeclaration)) {
    const clause = site.exportClause;
    if (is(clause, K.NamespaceExport)) add('exports', root, [keyOf(clause.name) ?? '', ...path]);
    for (const { name, propertyName } of is(clause, K.NamedExports) ? clause.elements : []) {
      const inner = taken(keyOf(propertyName ?? name));
      add('exports', root, inner && [keyOf(name) ?? '', ...inner]);
    }
  } else {
    add('value', site, path);
  }
  return importers;
}
