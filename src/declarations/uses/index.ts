// Finds what one declaration file uses that some release of TypeScript rejects.
// It does not know which releases reach the file, nor what other files declare.
import type { Changelog } from '../../sdk/changelog.ts';
import type { DeclarationFile } from '../declaration-file.ts';
import { accessorTypeUses, type IsAssignable } from './accessor-types.ts';
import { globalUses } from './globals.ts';
import { RELAXED_CHECKS } from './relaxed-checks.ts';
import { SYNTAX } from './syntax.ts';
import type { Use } from './use.ts';

export { globalsDeclaredIn } from './scopes.ts';
export { ignoredBy } from './ts-ignore.ts';
export type { IsAssignable, Use };

export function usesIn(file: DeclarationFile, changelog: Changelog, isAssignable: IsAssignable): Use[] {
  const detected = Object.entries({ ...SYNTAX, ...RELAXED_CHECKS }).flatMap(([id, detect]) =>
    detect(file).flatMap((node) => (node ? [{ id, node }] : [])),
  );
  const language = [...detected, ...accessorTypeUses(file, isAssignable)].flatMap(({ id, node }) => {
    const feature = changelog.get(id);
    return feature ? [{ feature, span: file.spanOf(node) }] : [];
  });
  return [...language, ...globalUses(file, changelog)];
}
