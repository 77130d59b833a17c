import type { Node, SourceFile } from 'typescript/ast';
import { SymbolFlags, type Symbol as TypeSymbol } from 'typescript/sync';
import { is, K } from '../analysis/syntax/kinds.ts';
import { ReleaseSet } from '../versions/index.ts';
import { availabilityOf, type SinceReader } from './availability.ts';
import type { Declarations } from './declarations.ts';

/** One API path to a declaration. */
export interface Route {
  id: string;
  symbol: TypeSymbol;
  /** The releases in which the path leads there, which may be fewer than have the declaration. */
  open: ReleaseSet;
  /** The re-exports on the way. */
  hops: readonly Node[];
  isModule: boolean;
}

export interface Reading {
  declarations: Declarations;
  since: SinceReader;
  /** Whether any tag names a version. If not, only what is deprecated or experimental is to be learnt. */
  isDated: boolean;
  /** Whether the checked code has a name. A function or a namespace that it never spells is left out. */
  mentions(name: string): boolean;
}

const TYPES = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias;

/** Every path from the modules and the globals, breadth first, so that the first to a symbol is its plainest. */
export function routesFrom(
  modules: ReadonlyMap<string, TypeSymbol>,
  globals: readonly TypeSymbol[],
  reading: Reading,
): Route[] {
  const { declarations, since, mentions } = reading;
  const { checker } = declarations;
  const dateOf = (nodes: readonly Node[]): ReleaseSet =>
    nodes.reduce((set, node) => set.intersect(availabilityOf(node, since)), ReleaseSet.all);
  const plain = { open: ReleaseSet.all, hops: [], isModule: false };
  const routes: Route[] = [
    ...[...modules].map(([id, module]) => {
      // With `export =`, the module is the very thing that it assigns.
      const assigned = [...module.getExports()].find(([name]) => name === 'export=')?.[1];
      const open = dateOf(declarations.of(module).slice(0, 1));
      return { ...plain, id, symbol: assigned ? declarations.resolve(assigned) : module, open, isModule: true };
    }),
    ...globals.map((symbol) => {
      return { ...plain, id: modules.has(symbol.name) ? `globalThis.${symbol.name}` : symbol.name, symbol };
    }),
  ];

  const entered = new Set<TypeSymbol>();
  for (const { id, symbol: owner, open, isModule } of routes) {
    if (!(owner.flags & SymbolFlags.Module) || entered.has(owner)) continue;
    entered.add(owner);
    const own = declarations.of(owner);
    const within = isModule ? open : dateOf(own.filter(({ kind }) => kind === K.SourceFile));
    const starred = starredNames(own, reading, new Set());
    const exported = checker.getExportsOfModule(owner).filter(({ name }) => /^[\w$]+$/.test(name));
    for (const declared of exported.toSorted((a, b) => Number(a.name === 'default') - Number(b.name === 'default'))) {
      const { name } = declared;
      const isNamed = name === 'default' || mentions(name);
      if (declared.flags & SymbolFlags.ClassMember || !(isNamed || declared.flags & (TYPES | SymbolFlags.Alias)))
        continue;
      const symbol = declarations.resolve(declared);
      if (!isNamed && !(symbol.flags & TYPES)) continue;
      const hops = hopsOf(declared, declarations);
      const route = within.intersect(dateOf(hops)).intersect(starred.get(name) ?? ReleaseSet.all);
      routes.push({ id: `${id}.${name}`, symbol, open: route, hops, isModule: false });
    }
  }
  return routes;
}

const LONGEST_CHAIN = 16;

function hopsOf(start: TypeSymbol, declarations: Declarations): Node[] {
  const hops: Node[] = [];
  let symbol: TypeSymbol | undefined = start;
  for (let count = 0; symbol && symbol.flags & SymbolFlags.Alias && count < LONGEST_CHAIN; count++) {
    const exports = [K.ExportSpecifier, K.NamespaceExport, K.ExportAssignment, K.ImportEqualsDeclaration];
    hops.push(...declarations.of(symbol).filter(({ kind }) => exports.includes(kind)));
    symbol = declarations.checker.getImmediateAliasedSymbol(symbol);
  }
  return hops;
}

/** The names that a module has only by `export *`, with the releases in which some such statement brings them. */
function starredNames(bodies: readonly Node[], reading: Reading, seen: Set<Node>): Map<string, ReleaseSet> {
  const { declarations, since } = reading;
  const { checker } = declarations;
  const names = new Map<string, ReleaseSet>();
  for (const body of bodies.filter((each) => !seen.has(each))) {
    seen.add(body);
    const block = is(body, K.ModuleDeclaration) ? body.body : body;
    for (const statement of (block as Partial<SourceFile> | undefined)?.statements ?? []) {
      if (!is(statement, K.ExportDeclaration) || statement.exportClause || !statement.moduleSpecifier) continue;
      const target = checker.getSymbolAtLocation(statement.moduleSpecifier);
      if (!target) continue;
      const open = availabilityOf(statement, since);
      const deeper = starredNames(declarations.of(target), reading, seen);
      for (const { name } of checker.getExportsOfModule(target)) {
        const brought = open.intersect(deeper.get(name) ?? ReleaseSet.all);
        names.set(name, brought.union(names.get(name) ?? ReleaseSet.none));
      }
    }
    const module =
      names.size > 0 ? checker.getSymbolAtLocation(is(body, K.ModuleDeclaration) ? body.name : body) : undefined;
    for (const name of module?.getExports().keys() ?? []) names.delete(name as string);
  }
  return names;
}
