import { ts } from 'ts-morph';
import { publicApi, type Api, type Sources } from './api.ts';
import { MODULE_SCOPE, UNLISTED_NAMES, UNOBSERVABLE } from './corrections.ts';
import { docsClaim } from './docs/claims.ts';
import { extent, latest, meets, newest, orElse, type Place } from './graph.ts';
import { tagClaim } from './typings.ts';

/** Its members only repeat those of `os.constants`, `fs.constants` and `crypto.constants`, and vary by platform. */
const UNLISTED_MEMBERS = new Set(['constants', 'globalThis', 'global']);

/**
 * Every public API that a path from a module or a global reaches. The first route to an object lists its members,
 * so the order here decides which key is canonical: globals, then modules, their exports, and modules with a slash.
 */
export function staticApis(sources: Sources): Map<string, Api> {
  const walk = new Walk(sources);
  const modules = moduleApis(sources);
  const globals = globalApis(sources, new Set(modules.map(({ id }) => id)));
  const [plain, nested] = [
    modules.filter(({ id }) => /^(?!sys$)\w+$/.test(id)),
    modules.filter(({ id }) => /\/|^sys$/.test(id)),
  ];
  for (const api of [...plain, ...globals]) walk.add(api);
  for (const api of plain) walk.expand(api);
  for (const api of nested) walk.add(api);
  for (const api of walk.apis.values()) walk.expand(api);
  for (const api of walk.apis.values()) {
    if (api.alias && api.kind === 'property' && /^(module|namespace)$/.test(api.alias.kind)) api.kind = 'namespace';
    walk.compareRoute(api);
  }
  return walk.apis;
}

function moduleApis({ graph, typings }: Sources): Api[] {
  const root = graph.root('require');
  return [...new Set([...graph.names(root), ...typings.modules.keys()])].sort().map((id) => {
    const { present, place } = graph.member(root, id);
    const symbol = typings.modules.get(id);
    const claims = [symbol && tagClaim(symbol), docsClaim(id, true)].filter((claim) => claim !== undefined);
    return {
      id,
      name: id,
      kind: 'module',
      owner: undefined,
      inModule: true,
      present,
      place,
      claims,
      symbol,
      unobserved: 0n,
    };
  });
}

function globalApis(sources: Sources, modules: ReadonlySet<string>): Api[] {
  const { graph, typings } = sources;
  const root = graph.root('global');
  const globalThisSymbol = typings.global('globalThis');
  const declared = typings.members(globalThisSymbol && typings.typeOf(globalThisSymbol));
  return [...new Set(['globalThis', ...[...graph.names(root), ...declared.keys()].sort()])].flatMap((name) => {
    const symbol = declared.get(name);
    const sighting = graph.member(root, name);
    if (name === 'undefined' || MODULE_SCOPE.has(name) || (!sighting.present && symbol && typings.isOptional(symbol)))
      return [];
    const id = modules.has(name) ? `globalThis.${name}` : name;
    return publicApi({ id, name, owner: undefined, inModule: false, symbol, sighting }, sources) ?? [];
  });
}

/** Typings may give a class a base that it does not have at run time. */
function isInheritedStatic(member: ts.Symbol, owner: Api): boolean {
  const home = member.valueDeclaration?.parent;
  return home !== undefined && ts.isClassDeclaration(home) && home !== owner.symbol?.valueDeclaration;
}

class Walk {
  readonly apis = new Map<string, Api>();
  readonly #sources: Sources;
  /** The canonical routes, by each name that reflection gave their object. */
  readonly #routes = new Map<string, Api[]>();
  readonly #members = new Map<Api, Api[]>();

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  add(api: Api): void {
    this.apis.set(api.id, api);
    const now = latest(api.place);
    const [node = ''] = now.keys();
    // A function that merely serves under two names, like `assert.strict.equal`, is two APIs.
    const isLeaf = api.kind === 'function' && this.#sources.graph.names(api.place).length === 0;
    const same = this.#routes
      .get(node)
      ?.find((route) => meets(route.place, now) && (!isLeaf || route.name === api.name));
    if (same) {
      api.alias = same;
      same.place = orElse(same.place, api.place);
      return;
    }
    for (const name of api.place.keys()) this.#routes.set(name, [...(this.#routes.get(name) ?? []), api]);
  }

  expand(owner: Api): void {
    if (UNLISTED_MEMBERS.has(owner.id) && owner.kind === 'property') owner.kind = 'namespace';
    if (owner.alias || !owner.present || this.#members.has(owner) || UNLISTED_MEMBERS.has(owner.id)) return;
    const { graph, typings } = this.#sources;
    const seen = graph.names(owner.place);
    if (owner.kind === 'symbol') return;
    if (owner.kind === 'property' && (seen.length === 0 || this.#isInstance(owner.place))) return;

    const declared = typings.members(owner.symbol && typings.typeOf(owner.symbol));
    const members = [...new Set([...seen, ...declared.keys()])].sort().flatMap((name) => {
      const sighting = graph.member(owner.place, name);
      const inherited =
        sighting.present && !(sighting.own & (owner.kind === 'class' ? newest(sighting.present) : graph.all));
      if (inherited || UNLISTED_NAMES.has(name)) return [];
      const symbol = declared.get(name);
      const id = `${owner.id}.${name}`;
      const api = publicApi({ id, name, owner, inModule: owner.inModule, symbol, sighting }, this.#sources);
      if (!api || (!api.present && (!symbol || isInheritedStatic(symbol, owner)))) return [];
      const conditional =
        (api.kind === 'property' && api.inModule) || (symbol !== undefined && typings.isOptional(symbol));
      if (UNOBSERVABLE.has(id) || (!api.present && conditional)) api.unobserved = extent(owner.place);
      return api;
    });
    this.#members.set(owner, members);
    if (owner.kind === 'property' && members.length > 0) owner.kind = 'namespace';
    for (const member of members) this.add(member);
  }

  /** Lists a member under an alias where it is not there just when the alias and the canonical member both are. */
  compareRoute(route: Api): void {
    const { graph } = this.#sources;
    for (const member of (route.alias && this.#members.get(route.alias)) ?? []) {
      const { present, place } = graph.member(route.place, member.name);
      if (member.unobserved || present === (member.present & route.present)) continue;
      const id = `${route.id}.${member.name}`;
      this.apis.set(id, { ...member, id, owner: route, present, place, alias: member.alias ?? member });
    }
  }

  #isInstance(place: Place): boolean {
    return [...this.#sources.graph.chain(latest(place))].length > 1;
  }
}
