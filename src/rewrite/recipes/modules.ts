import type { ImportDeclaration, Node } from 'typescript/ast';
import { is, K } from '../../analysis/syntax/kinds.ts';
import { keyOf, stringOf } from '../../analysis/syntax/nodes.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import type { Draft } from '../draft.ts';
import { requiredBy } from '../expressions.ts';
import { imported, withoutPrefix } from '../imports.ts';
import { headerOf, statementBefore, statementRemoval } from '../positions.ts';
import { refuse, type Recipe } from '../recipe.ts';

const dropPrefix: Recipe = (draft, { node }) => {
  const specifier = stringOf(node) ?? '';
  const module = withoutPrefix(specifier);
  if (module === specifier) refuse('the name of the module is computed');
  if (!draft.file.isBuiltIn(module)) refuse(`${specifier} has no name without the prefix`);
  draft.edits.push({ start: spanOf(node).start + 1, end: node.end - 1, newText: module });
  return `Import it as '${module}'`;
};

/** Modules such as `fs/promises`, which the module above them exported first. */
const SUBMODULES = ['fs/promises', 'dns/promises', 'assert/strict', 'util/types', 'path/posix', 'path/win32'];

const useParentModule: Recipe = (draft, { node }) => {
  const specifier = stringOf(node) ?? '';
  const [module = '', member = ''] = withoutPrefix(specifier).split('/');
  draft.require(`${module}.${member}`);
  const parentSpecifier = draft.string(specifier.slice(0, specifier.indexOf('/')));
  const { parent } = node;
  if (requiredBy(parent) !== undefined) draft.replace(parent, `require(${parentSpecifier}).${member}`);
  else if (is(parent, K.ImportDeclaration)) importFromParent(draft, parent, parentSpecifier, member);
  else refuse('it is loaded by neither `require` nor an import declaration');
  return `Use ${member} from '${module}'`;
};

function importFromParent(draft: Draft, declaration: ImportDeclaration, specifier: string, member: string): void {
  const { name, namedBindings } = declaration.importClause ?? {};
  const named = is(namedBindings, K.NamedImports) ? [...namedBindings.elements] : [];
  const whole = is(namedBindings, K.NamespaceImport) ? namedBindings.name : name;
  if (whole && whole !== name && (name || new RegExp(`\\b${whole.text}\\.default\\b`).test(draft.tree.text)))
    refuse('both the module and its default export are used');
  const keys = named.map((each) => keyOf(each.propertyName ?? each.name) ?? '');
  // A variable holds values, and the module's types start with a capital.
  const typeOfWhole = whole && new RegExp(`\\b${whole.text}\\.[A-Z]`).test(draft.tree.text);
  if (draft.file.isTypeChecked && (typeOfWhole || keys.some((key) => /^[A-Z]/.test(key))))
    refuse('types are imported from it too');
  if (keys.includes('default') || named.some(({ isTypeOnly }) => isTypeOnly)) refuse('it is not a plain import');

  const local = whole?.text ?? draft.names.claim(member, declaration);
  const clause = draft.braces(local === member ? member : `${member} as ${local}`);
  const from = spanOf(declaration).start;
  draft.replaceText(from, declaration.moduleSpecifier.end, `import ${clause} from ${specifier}`);
  const elements = named.map(({ name: each }, i) => (keys[i] === each.text ? each.text : `${keys[i]}: ${each.text}`));
  if (named.length > 0) declareBelowImports(draft, declaration, `const ${draft.braces(...elements)} = ${local}`);
}

/** `import data from './data.json' with { type: 'json' }`. `require` gives the same object. */
const requireJson: Recipe = (draft, { node }) => {
  let declaration: Node | undefined = node;
  while (declaration && !is(declaration, K.ImportDeclaration)) declaration = declaration.parent;
  const { name, namedBindings } = declaration?.importClause ?? {};
  const specifier = stringOf(declaration?.moduleSpecifier) ?? '';
  if (!declaration || !name || namedBindings || !/^\.\.?\/[^?#%]*\.json$/.test(specifier))
    return refuse("it is not the default import of one of the package's JSON files");
  if (draft.file.isTypeChecked || draft.file.source.file.build)
    refuse('the compiler would no longer see the JSON file');
  const load = `${imported(draft, 'module', 'createRequire')}(import.meta.url)`;
  draft.edits.push(statementRemoval(declaration));
  declareBelowImports(draft, declaration, `const ${name.text} = ${load}(${textOf(declaration.moduleSpecifier)})`);
  return 'Load the JSON file with createRequire';
};

/** An import is hoisted and a constant is not, so no code may come before either. */
function declareBelowImports(draft: Draft, declaration: Node, code: string): void {
  const { statements, next } = headerOf(draft.tree);
  if (!statements.includes(declaration)) refuse('its import stands below other code');
  draft.edits.push(statementBefore(next, code));
}

export const moduleRecipes: [string, Recipe][] = [
  ['modules.requirePrefix', dropPrefix],
  ['modules.importPrefix', dropPrefix],
  ['syntax.importAttributes', requireJson],
  ['syntax.importAssertions', requireJson],
  ...SUBMODULES.map((id): [string, Recipe] => [id, useParentModule]),
];
