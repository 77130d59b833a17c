import { NodeFlags, type Identifier, type ImportDeclaration, type Node } from 'typescript/ast';
import { moduleSyntax } from '../analysis/program/source.ts';
import { is, K } from '../analysis/syntax/kinds.ts';
import { keyOf, stringOf } from '../analysis/syntax/nodes.ts';
import { assignmentsOf, bindingOf, lookUp } from '../analysis/syntax/scope.ts';
import { textOf, type Tree } from '../analysis/syntax/tree.ts';
import type { Draft } from './draft.ts';
import { requiredBy } from './expressions.ts';
import { headerOf, statementBefore } from './positions.ts';
import { refuse } from './recipe.ts';

/** A variable at the top of a file that holds a module, or its export `member`. */
export interface Imported {
  specifier: string;
  member: string | undefined;
  local: Identifier;
  statement: Node;
}

export function importsAtTop(tree: Tree): Imported[] {
  return headerOf(tree).statements.flatMap((statement) =>
    importsIn(statement).flatMap(([specifier, local, member]) =>
      specifier !== undefined && is(local, K.Identifier) ? [{ specifier, local, member, statement }] : [],
    ),
  );
}

type Entry = [specifier: string | undefined, local: Node | undefined, member?: string];

function importsIn(statement: Node): Entry[] {
  if (is(statement, K.ImportDeclaration)) {
    if (isTypeImport(statement)) return [];
    const specifier = stringOf(statement.moduleSpecifier);
    const { name, namedBindings } = statement.importClause ?? {};
    const named = is(namedBindings, K.NamedImports) ? namedBindings.elements.filter((each) => !each.isTypeOnly) : [];
    return [
      [specifier, name],
      [specifier, is(namedBindings, K.NamespaceImport) ? namedBindings.name : undefined],
      ...named.map((each): Entry => [specifier, each.name, keyOf(each.propertyName ?? each.name)]),
    ];
  }
  if (is(statement, K.ImportEqualsDeclaration) && is(statement.moduleReference, K.ExternalModuleReference))
    return statement.isTypeOnly ? [] : [[stringOf(statement.moduleReference.expression), statement.name]];
  if (!is(statement, K.VariableStatement)) return [];
  return [...statement.declarationList.declarations].flatMap(({ name, initializer }): Entry[] => {
    if (is(initializer, K.PropertyAccessExpression))
      return [[requiredBy(initializer.expression), name, initializer.name.text]];
    if (!is(name, K.ObjectBindingPattern)) return [[requiredBy(initializer), name]];
    const plain = name.elements.filter((each) => !each.dotDotDotToken && !each.initializer);
    return plain.map((each) => [requiredBy(initializer), each.name, keyOf(each.propertyName ?? each.name) ?? '']);
  });
}

const isTypeImport = (declaration: ImportDeclaration): boolean => /^import\s+type\s+[^\s,]/.test(textOf(declaration));

export const withoutPrefix = (specifier: string): string => specifier.replace(/^node:/, '');

/** The variable that the file already has for a built-in module or its export, if it can be read at `from`. */
export function existingImport(draft: Draft, module: string, member?: string, from = draft.site): string | undefined {
  for (const each of importsAtTop(draft.tree)) {
    const binding = bindingOf(each.local);
    if (withoutPrefix(each.specifier) !== module || each.member !== member || !binding) continue;
    const isReady = each.statement.kind === K.ImportDeclaration || each.statement.end <= from.pos;
    if (!isReady || lookUp(binding.name, from) !== binding || assignmentsOf(binding).length > 0) continue;
    draft.reads.add(binding);
    return binding.name;
  }
  return undefined;
}

/** An expression for a built-in module or its export. It adds an import if the file has none that will do. */
export function imported(draft: Draft, module: string, member?: string, from = draft.site): string {
  draft.require(member === undefined ? module : `${module}.${member}`);
  const own = existingImport(draft, module, member, from);
  if (own) return own;
  const whole = member === undefined ? undefined : existingImport(draft, module, undefined, from);
  if (whole) return `${whole}.${member}`;
  const local = draft.names.claim(member ?? module, `${module}.${member}`);
  addImport(draft, module, member, local);
  return local;
}

/** Declares `local` at the top of the file, with `import` or `require` as the file does. */
export function addImport(draft: Draft, module: string, member: string | undefined, local: string): void {
  const { tree, file } = draft;
  if (file.isForBrowsers) refuse(`it would import the module ${module}, and the package is also for browsers`);
  const { statements, next } = headerOf(tree);
  const isModule = file.source.format === 'module' || moduleSyntax(tree) !== undefined;
  const specifier = draft.string(specifierFor(draft, module, isModule));
  if (!isModule) {
    if (lookUp('require', next)) refuse('a variable hides `require` here');
    if (file.source.file.language.startsWith('ts')) refuse('it needs an import, and the file is not a module');
    const destructures = member !== undefined && !draft.style.usesVar && !file.lacks('syntax.destructuring');
    const target = destructures ? draft.braces(member === local ? local : `${member}: ${local}`) : local;
    const value = `require(${specifier})${member === undefined || destructures ? '' : `.${member}`}`;
    draft.edits.push(statementBefore(next, `${draft.keyword('const')} ${target} = ${value}`));
    return;
  }

  const element = member === local ? local : `${member} as ${local}`;
  const last = member === undefined ? undefined : lastNamedImport(statements, module);
  if (last) draft.edits.push({ start: last.end, end: last.end, newText: `, ${element}` });
  else {
    const clause = member === undefined ? `* as ${local}` : draft.braces(element);
    draft.edits.push(statementBefore(next, `import ${clause} from ${specifier}`));
  }
}

function lastNamedImport(statements: readonly Node[], module: string): Node | undefined {
  for (const statement of statements) {
    if (!is(statement, K.ImportDeclaration) || isTypeImport(statement) || statement.flags & NodeFlags.Ambient) continue;
    const named = statement.importClause?.namedBindings;
    if (is(named, K.NamedImports) && withoutPrefix(stringOf(statement.moduleSpecifier) ?? '') === module)
      return named.elements.at(-1);
  }
  return undefined;
}

/** With `node:` if the range allows it, unless the file is seen to do without. */
function specifierFor({ file, tree }: Draft, module: string, isModule: boolean): string {
  const { format, file: code } = file.source;
  // A compiler may turn an import into `require`.
  const staysImport = isModule && format === 'module' && code.build?.compiler !== 'other';
  if (file.lacks(staysImport ? 'modules.importPrefix' : 'modules.requirePrefix')) return module;
  const specifiers = importsAtTop(tree).map(({ specifier }) => specifier);
  const isBare = !specifiers.some((each) => each.startsWith('node:')) && specifiers.some(file.isBuiltIn);
  return isBare ? module : `node:${module}`;
}
