import { ts } from 'ts-morph';
import type { FeatureKind } from '../../src/sdk/changelog-schema.ts';
import type { Claim } from './claim.ts';
import { compatClaim } from './compat.ts';
import { UNDOCUMENTED_TODAY } from './corrections.ts';
import { docsClaim } from './docs/claims.ts';
import { newest, type Graph, type Mask, type Place, type Sighting } from './graph.ts';
import { tagClaim, type Typings } from './typings.ts';

/** A public API on its way into the changelog, with all that the sources say of it. */
export interface Api {
  id: string;
  name: string;
  kind: FeatureKind;
  owner: Api | undefined;
  inModule: boolean;
  /** The measured releases that have it. */
  present: Mask;
  /** The releases where its absence proves nothing, as it depends on the platform, on the run or on the instance. */
  unobserved: Mask;
  /** The object, by any route. */
  place: Place;
  claims: Claim[];
  symbol: ts.Symbol | undefined;
  alias?: Api;
  base?: Api | undefined;
  /** For a class, the type that typings give its instances. */
  instanceType?: ts.Type | undefined;
  /** For an object that inherits at run time, its class. */
  instanceOf?: Api | undefined;
}

export interface Sources {
  graph: Graph;
  typings: Typings;
}

export interface Candidate {
  id: string;
  name: string;
  owner: Api | undefined;
  inModule: boolean;
  symbol: ts.Symbol | undefined;
  sighting: Sighting;
}

/** The API for a name that a release or the typings have, unless no source makes it public. */
export function publicApi({ sighting, ...candidate }: Candidate, { graph, typings }: Sources): Api | undefined {
  const { id, inModule, symbol } = candidate;
  const claims = [symbol && tagClaim(symbol), docsClaim(id, inModule), inModule ? undefined : compatClaim(id)].filter(
    (claim) => claim !== undefined,
  );
  // Typings trail the releases, so a function that a module gained in their own major may not be declared yet.
  const debut = graph.oldest(sighting.as.function ?? 0n);
  const isRecent = candidate.owner?.kind === 'module' && debut !== undefined && typings.described.has(debut);
  if (claims.length === 0 && !isRecent && !UNDOCUMENTED_TODAY.has(id)) return undefined;
  // A slot for a handler, such as `onabort`, is a property though it holds a function.
  const kind = kindOf(
    candidate.name,
    sighting,
    symbol && !typings.admits(symbol, ts.TypeFlags.Null) ? typings.typeOf(symbol) : undefined,
  );
  return { ...candidate, kind, claims, present: sighting.present, place: sighting.place, unobserved: 0n };
}

function kindOf(name: string, { present, as }: Sighting, type: ts.Type | undefined): FeatureKind {
  const last = newest(present);
  const declaredCallable = type && type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  if (last & (as.symbol ?? 0n)) return 'symbol';
  if (last & (as.function ?? 0n) || (declaredCallable && !(last & ((as.value ?? 0n) | (as.object ?? 0n))))) {
    return /^[A-Z](?!TC$)/.test(name) ? 'class' : 'function';
  }
  return 'property';
}
