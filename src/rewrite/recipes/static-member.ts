import type { AccessExpression, BindingElement, ImportSpecifier, Node } from 'typescript/ast';
import { is, K, type Invocation } from '../../analysis/syntax/kinds.ts';
import { accessNamedBy, argumentsOf, invocationOf, stringOf, wrapped } from '../../analysis/syntax/nodes.ts';
import { isAssignmentTarget } from '../../analysis/syntax/patterns.ts';
import { bindingOf, isConstant, readsOf } from '../../analysis/syntax/scope.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import { isInChain } from '../chains.ts';
import type { Draft } from '../draft.ts';
import { isPlainName, rootOf, statementsOf } from '../expressions.ts';
import { helperName, helperTitle, type Helper } from '../helpers.ts';
import { existingImport, withoutPrefix } from '../imports.ts';
import { headerOf, indentOf, statementBefore, statementRemoval } from '../positions.ts';
import { refuse, type Recipe } from '../recipe.ts';

/** An expression for another member of the same module or class: `constants` beside `fs.R_OK`. */
export type Sibling = (name: string) => string;

/** How to replace an export of a module, a static method, or a member of `import.meta`. */
export interface StaticMember {
  /** What has the same value: an expression, or a function to add. */
  value(draft: Draft, sibling: Sibling): string | Omit<Helper, 'replaces'>;
  /** Writes a short form of a call and returns its title, if one is exact. */
  inline?(draft: Draft, call: Invocation, sibling: Sibling): string | undefined;
  /** The replacement can be called, with or without `new`, but has no members and no instances. */
  isOnlyCallable?: boolean;
  /** It reads `this`, so it must be called on the class of this name. */
  receiver?: string;
}

export function staticRecipe(id: string, member: StaticMember): Recipe {
  return (draft, { node }) => {
    const { parent } = node;
    const access = accessNamedBy(node);
    if (member.receiver && !(access && textOf(access.expression) === member.receiver && invocationOf(access)))
      refuse(`it is not called on ${member.receiver} itself`);
    const value = (sibling: Sibling, freedName?: string): ReturnType<Value> => {
      const made = member.value(draft, sibling);
      if (typeof made === 'string') return { code: made, title: `Use ${made}` };
      const code = helperName(draft, { ...made, replaces: id }, freedName);
      return { code, title: helperTitle(code) };
    };
    if (access) return replaceAccess(draft, access, member, value);
    if (!is(parent, K.BindingElement) && !is(parent, K.ImportSpecifier))
      return refuse('it is re-exported, or destructured in an assignment');
    if (member.isOnlyCallable) requireOnlyCalls(draft, parent.name);
    return is(parent, K.ImportSpecifier) ? replaceImport(draft, parent, value) : replaceElement(draft, parent, value);
  };
}

/** The replacement. A helper function may take `freedName`, whose variable the rewrite removes. */
type Value = (sibling: Sibling, freedName?: string) => { code: string; title: string };

function replaceAccess(draft: Draft, access: AccessExpression, member: StaticMember, value: Value): string {
  if (isAssignmentTarget(access) || wrapped(access).parent.kind === K.DeleteExpression) refuse('it is written to');
  if (isInChain(access)) refuse('it is in an optional chain');
  const owner = ownerOf(draft, access.expression);
  const call = invocationOf(access);
  const isPlainCall = call?.expression === access && !isInChain(call) && !call.typeArguments;
  const isSpread = call && argumentsOf(call).some(({ kind }) => kind === K.SpreadElement);
  let title = isPlainCall && !isSpread ? member.inline?.(draft, call, owner.sibling) : undefined;
  if (title === undefined) {
    const holder = wrapped(access).parent;
    if (member.isOnlyCallable) requireOnlyCalls(draft, is(holder, K.VariableDeclaration) ? holder.name : undefined);
    const made = value(owner.sibling);
    draft.replace(access, made.code);
    title = made.title;
  }
  owner.finish();
  return title;
}

/** The object that a member is read from, which the new code may have no more use for. */
function ownerOf(draft: Draft, expression: Node): { sibling: Sibling; finish(): void } {
  if (!isPlainName(expression)) refuse('evaluating the object that it is read from may have effects');
  let isKept = false;
  return {
    sibling: (name) => ((isKept = true), `${textOf(expression)}.${name}`),
    finish: () => void (isKept || draft.dropped.push(rootOf(expression))),
  };
}

function requireOnlyCalls(draft: Draft, name: Node | undefined): void {
  const binding = is(name, K.Identifier) ? bindingOf(name) : undefined;
  const isCalled = (read: Node): boolean => {
    const call = invocationOf(read);
    return call !== undefined && !(draft.file.isTypeChecked && call.kind === K.NewExpression);
  };
  if (!binding || !readsOf(binding).every(isCalled)) refuse('it is used as a class, not only called');
}

/** `const { a, old } = owner` becomes `const { a } = owner` and `const old = value`. */
function replaceElement(draft: Draft, element: BindingElement, value: Value): string {
  const pattern = element.parent;
  const declaration = pattern.parent;
  if (!is(pattern, K.ObjectBindingPattern) || !is(declaration, K.VariableDeclaration) || !declaration.initializer)
    return refuse('it is destructured in a parameter or a nested pattern');
  const { initializer, parent: list } = declaration;
  if (declaration.type || pattern.elements.some((each) => each.dotDotDotToken ?? each.initializer))
    refuse('its pattern has a type, a default or a rest element');
  const statement = list.parent;
  const isAlone = is(list, K.VariableDeclarationList) && list.declarations.length === 1;
  const keyword = draft.tree.text.slice(spanOf(statement).start, spanOf(declaration).start);
  const local = textOf(element.name as Node);
  const binding = is(element.name, K.Identifier) ? bindingOf(element.name) : undefined;
  const isHoistable = isAlone && statement.parent === draft.tree.root && keyword.trim() === 'const';

  const owner = ownerOf(draft, initializer);
  const { code, title } = value(owner.sibling, isHoistable && binding && isConstant(binding) ? local : undefined);
  const others = pattern.elements.filter((each) => each !== element).map(textOf);
  const declarations = [
    ...(others.length > 0 ? [`${draft.braces(...others)} = ${textOf(initializer)}`] : []),
    ...(code === local ? [] : [`${local} = ${code}`]),
  ];
  const { semicolon, lineEnd } = draft.style;
  const separator =
    isAlone && statementsOf(statement.parent) ? semicolon + lineEnd + indentOf(statement) + keyword : ', ';
  if (declarations.length === 0) draft.edits.push(statementRemoval(statement));
  else draft.replaceText(spanOf(declaration).start, declaration.end, declarations.join(separator));
  if (others.length === 0) owner.finish();
  return title;
}

/** `import { a, old } from 'module'` keeps `a`, and `old` is declared below the imports. */
function replaceImport(draft: Draft, specifier: ImportSpecifier, value: Value): string {
  const list = specifier.parent;
  const clause = list.parent;
  const declaration = clause.parent;
  if (!is(list, K.NamedImports) || !is(declaration, K.ImportDeclaration)) return refuse('it is not a plain import');
  const module = withoutPrefix(stringOf(declaration.moduleSpecifier) ?? '');
  if (!draft.file.isBuiltIn(module)) refuse('it is imported through another module');
  const { statements, next } = headerOf(draft.tree);
  if (!statements.includes(declaration)) refuse('its import stands below other code');

  const elements = list.elements.filter((each) => each !== specifier).map(textOf);
  const local = specifier.name.text;
  const { code, title } = value((name) => {
    const existing = existingImport(draft, module, name, next);
    if (existing) return existing;
    const fresh = draft.names.claim(name, `${module}.${name} in place`);
    elements.push(fresh === name ? name : `${name} as ${fresh}`);
    return fresh;
  }, local);
  const defaultName = declaration.importClause?.name;
  if (elements.length > 0) draft.replaceText(spanOf(list).start, list.end, draft.braces(...elements));
  else if (defaultName) draft.replaceText(defaultName.end, list.end, '');
  else draft.edits.push(statementRemoval(declaration));
  if (code !== local) draft.edits.push(statementBefore(next, `const ${local} = ${code}`));
  return title;
}
