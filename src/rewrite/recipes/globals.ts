import type { Node } from 'typescript/ast';
import { accessNamedBy, dottedName, wrapped } from '../../analysis/syntax/nodes.ts';
import { K } from '../../analysis/syntax/kinds.ts';
import { isAssignmentTarget } from '../../analysis/syntax/patterns.ts';
import { bindingOf, isReference } from '../../analysis/syntax/scope.ts';
import { addImport, imported } from '../imports.ts';
import { isPlainName } from '../expressions.ts';
import { refuse, type Recipe } from '../recipe.ts';

/** Globals that a module exported first: the feature, the module and its export. */
const EXPORTED: readonly (readonly [feature: string, module: string, member: string])[] = [
  ['globalThis.crypto', 'crypto', 'webcrypto'],
  ['performance', 'perf_hooks', 'performance'],
  ['URL', 'url', 'URL'],
  ['URLSearchParams', 'url', 'URLSearchParams'],
  ['TextEncoder', 'util', 'TextEncoder'],
  ['TextDecoder', 'util', 'TextDecoder'],
  ['Blob', 'buffer', 'Blob'],
  ['MessageChannel', 'worker_threads', 'MessageChannel'],
  ['ReadableStream', 'stream/web', 'ReadableStream'],
  ['TransformStream', 'stream/web', 'TransformStream'],
  ['WritableStream', 'stream/web', 'WritableStream'],
];

export const globalRecipes: [string, Recipe][] = EXPORTED.map(([feature, module, member]) => [
  feature,
  (draft, { node }) => {
    const name = feature.replace('globalThis.', '');
    if (draft.tree.named(name).some(assignsGlobal)) refuse(`the file assigns to the global ${name}`);
    const title = `Import ${member} from '${module}'`;
    const access = accessNamedBy(node);
    if (access && isPlainName(access.expression) && wrapped(access).parent.kind !== K.DeleteExpression) {
      draft.replace(access, imported(draft, module, member));
      return title;
    }
    if (!isReference(node)) refuse('it is destructured from the global object');
    // The import would also give that name to the module's own type, which differs from the global one.
    if (draft.file.isTypeChecked && new RegExp(`[:<|{]\\s*${name}\\b(?![.(])`).test(draft.tree.text))
      refuse(`${name} is also a type in this file`);
    draft.require(module, `${module}.${member}`);
    addImport(draft, module, member, name);
    return title;
  },
]);

function assignsGlobal(name: Node): boolean {
  const access = accessNamedBy(name);
  const isGlobal = access
    ? /^global(This)?$/.test(dottedName(access.expression) ?? '')
    : isReference(name) && !bindingOf(name);
  return isGlobal && isAssignmentTarget(access ?? name) !== undefined;
}
