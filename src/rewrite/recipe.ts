import type { Node } from 'typescript/ast';
import type { Source } from '../analysis/program/source.ts';
import type { Draft } from './draft.ts';

/** Writes the edits for one use into a draft, and returns their title. It throws a `Refusal` where it cannot. */
export type Recipe = (draft: Draft, use: RecipeInput) => string;

export interface RecipeInput {
  /** The name, the string or the token that spells the feature. */
  node: Node;
  /** The features that it may be: one for each class of a receiver such as `string | string[]`. */
  features: readonly string[];
  /** The receiver is known to be built in, so a short form that fits nothing else will do. */
  isCertain: boolean;
}

/** A source file, and what its package's promises allow in it. */
export interface RewriteFile {
  source: Source;
  /** Whether a compiler checks its types: TypeScript, or JavaScript under `checkJs`. */
  isTypeChecked: boolean;
  /** Whether it also runs where Node.js's modules are absent. */
  isForBrowsers: boolean;
  /** Whether a promised release lacks a feature, by its id. */
  lacks(feature: string): boolean;
  isBuiltIn(specifier: string): boolean;
}

/** Why a use is left as it is. The message completes "Not rewritten: ...". */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}
