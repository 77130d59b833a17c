// Replaces the use of a feature with code that means the same on every promised release.
// It makes edits from the syntax of one file. It must not know of findings, nor read or write the disk.
import type { Node } from 'typescript/ast';
import { K } from '../analysis/syntax/kinds.ts';
import type { SpanEdit } from '../text/json-edit.ts';
import { Draft } from './draft.ts';
import { EditSet } from './edits.ts';
import { FreshNames } from './names.ts';
import { refuse, Refusal, type RewriteFile } from './recipe.ts';
import { recipes } from './recipes/index.ts';
import { withoutUnusedImports } from './unused-imports.ts';

export type { RewriteFile };

export interface RewriteRequest {
  /** Where the feature's name or token starts. */
  offset: number;
  /** The features that it may be, which share one recipe. */
  features: readonly string[];
  /** Only its name says that it is the feature. */
  isProbable: boolean;
}

export interface Rewrite {
  title: string;
  edits: readonly SpanEdit[];
  /** It is right only if the receiver of a probable use is the built-in. */
  assumesBuiltIn?: boolean;
}

export interface Outcome {
  /** The safest first. */
  rewrites: Rewrite[];
  /** Why none of them is safe. */
  refusal?: string;
}

export function hasRecipe(feature: string): boolean {
  return recipes.has(feature);
}

/** One outcome for each request. Any of the rewrites that do not overlap can be applied together. */
export function rewriteUses(file: RewriteFile, requests: readonly RewriteRequest[]): Outcome[] {
  const names = new FreshNames(file.source.tree);
  const attempts = requests.map((request) => ({
    safe: attempt(file, names, request, !request.isProbable),
    short: request.isProbable ? attempt(file, names, request, true) : undefined,
  }));
  const edits = withoutUnusedImports(attempts.flatMap(({ safe }) => ('draft' in safe ? [safe.draft] : [])));
  return attempts.map(({ safe, short }) => {
    const rewrites: Rewrite[] = 'draft' in safe ? [{ title: safe.title, edits: edits.get(safe.draft) ?? [] }] : [];
    if (short && 'draft' in short && short.title !== rewrites[0]?.title)
      rewrites.push({
        title: `${short.title}, if this is the built-in method`,
        edits: short.draft.edits,
        assumesBuiltIn: true,
      });
    return { rewrites, refusal: 'refusal' in safe ? safe.refusal : undefined };
  });
}

function attempt(
  file: RewriteFile,
  names: FreshNames,
  { offset, features }: RewriteRequest,
  isCertain: boolean,
): { title: string; draft: Draft } | { refusal: string } {
  const node = file.source.tree.nodeAt(offset);
  const draft = new Draft(file, names, node);
  try {
    const recipe = recipes.get(features[0] ?? '') ?? refuse('there is no recipe for it');
    if (isInWith(node)) refuse('a `with` statement may give names another meaning here');
    if (expectsTypeError(file, offset)) refuse('the `@ts-expect-error` above it might no longer hold');
    const title = recipe(draft, { node, features, isCertain });
    draft.finish();
    const own = new EditSet();
    if (!draft.edits.every((edit) => own.add([edit]))) refuse('its edits would overlap');
    draft.edits.splice(0, Infinity, ...own.edits);
    return { title, draft };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  }
}

function expectsTypeError({ source, isTypeChecked }: RewriteFile, offset: number): boolean {
  return isTypeChecked && /@ts-expect-error.*\r?\n.*$/.test(source.tree.text.slice(Math.max(offset - 400, 0), offset));
}

function isInWith(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) if (outer.kind === K.WithStatement) return true;
  return false;
}
