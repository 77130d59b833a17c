import type * as ast from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { K } from '../../analysis/syntax/kinds.ts';
import type { DeclarationFile } from '../declaration-file.ts';
import { accessorPairs } from './relaxed-checks.ts';

/** Whether one type of a file is assignable to another. It starts the checker, so it is the last thing to ask. */
export type IsAssignable = (file: DeclarationFile, source: Node, target: Node) => boolean;

/** The setters whose type differs from that of their getter, each with the feature that this needs. */
export function accessorTypeUses(file: DeclarationFile, isAssignable: IsAssignable): { id: string; node: Node }[] {
  const alternativesOf = (type: Node): string[] =>
    (type.kind === K.UnionType ? [...(type as ast.UnionTypeNode).types] : [type]).map((each) =>
      file.textOf(each).replace(/\s+/g, ' '),
    );
  const covers = (wide: Node, narrow: Node): boolean => {
    const alternatives = alternativesOf(wide);
    return alternativesOf(narrow).every((each) => alternatives.includes(each));
  };

  return accessorPairs(file).flatMap(({ getter, setter }) => {
    const [read, written] = [getter.type, setter.parameters[0]?.type];
    if (!read || !written) return [];
    const node = setter.name;
    if (covers(written, read)) return covers(read, written) ? [] : [{ id: 'checks.widerSetter', node }];
    if (!isAssignable(file, read, written)) return [{ id: 'checks.unrelatedAccessors', node }];
    // An alias spells one type in two ways.
    const isSame = ![read, written].some(({ kind }) => kind === K.AnyKeyword) && isAssignable(file, written, read);
    return isSame ? [] : [{ id: 'checks.widerSetter', node }];
  });
}
