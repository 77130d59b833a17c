import type { Node } from 'typescript/ast';
import { is, K } from '../analysis/syntax/kinds.ts';
import { accessNamedBy } from '../analysis/syntax/nodes.ts';
import { bindingOf } from '../analysis/syntax/scope.ts';
import { spanOf, type Tree } from '../analysis/syntax/tree.ts';
import type { SpanEdit } from '../text/json-edit.ts';
import type { Draft } from './draft.ts';
import { EditSet } from './edits.ts';
import { importsAtTop, type Imported } from './imports.ts';
import { statementRemoval } from './positions.ts';

/**
 * Removes each import of a built-in module that the drafts leave unused, which `noUnusedLocals` would refuse. Only all
 * of those drafts together do that, so each of them gets the edits of all.
 */
export function withoutUnusedImports(drafts: readonly Draft[]): Map<Draft, readonly SpanEdit[]> {
  const result = new Map<Draft, readonly SpanEdit[]>(drafts.map((draft) => [draft, draft.edits]));
  const first = drafts.find(({ dropped }) => dropped.length > 0);
  const imports = first ? importsAtTop(first.tree) : [];
  for (const each of imports) {
    const binding = bindingOf(each.local);
    if (!first?.file.isBuiltIn(each.specifier) || !binding || drafts.some(({ reads }) => reads.has(binding))) continue;
    const mentions = mentionsOf(first.tree, each.local);
    const dropping = drafts.filter(({ dropped }) => dropped.some((node) => mentions.includes(node)));
    const removal = removalOf(each);
    const areAllDropped = mentions.every((node) => dropping.some(({ dropped }) => dropped.includes(node)));
    if (dropping.length === 0 || !areAllDropped || !removal) continue;
    const joined = new EditSet();
    if (dropping.every((draft) => joined.add(draft.edits)) && joined.add([removal]))
      for (const draft of dropping) result.set(draft, joined.edits);
  }
  return result;
}

/** Found in the text, as the index has no types: `util.InspectOptions` keeps the import too. */
function mentionsOf(tree: Tree, local: Node & { text: string }): Node[] {
  const word = new RegExp(`(?<![\\w$])${local.text.replaceAll('$', '\\$')}(?![\\w$])`, 'g');
  return [...tree.text.matchAll(word)].flatMap(({ index }) => {
    const node = tree.nodeAt(index);
    const isName = is(node, K.Identifier) && spanOf(node).start === index && !accessNamedBy(node);
    const isInDocType =
      /\{[^}\n]*$/.test(tree.text.slice(Math.max(node.pos, index - 80), index)) && index < spanOf(node).start;
    return (isName && node !== local) || isInDocType ? [node] : [];
  });
}

function removalOf({ local, statement }: Imported): SpanEdit | undefined {
  if (is(statement, K.VariableStatement)) {
    const [only, ...others] = statement.declarationList.declarations;
    return only?.name === local && others.length === 0 && !statement.modifiers
      ? statementRemoval(statement)
      : undefined;
  }
  const { name, namedBindings } = (is(statement, K.ImportDeclaration) && statement.importClause) || {};
  if (name === local && namedBindings)
    return { start: spanOf(name).start, end: spanOf(namedBindings).start, newText: '' };
  const hasOthers =
    (name && name !== local) || (is(namedBindings, K.NamedImports) && namedBindings.elements.length > 1);
  return hasOthers ? undefined : statementRemoval(statement);
}
