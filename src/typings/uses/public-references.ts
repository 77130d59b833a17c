import { ModifierFlags, type Node, type SourceFile } from 'typescript/ast';
import { is, isFunction, K } from '../../analysis/syntax/kinds.ts';
import { hasModifier, keyOf, nameOf, stringOf } from '../../analysis/syntax/nodes.ts';
import { partsOf, stepsOf } from '../declarations.ts';

/** A name that comes from another module: `a.b` of `import('x').a.b`, or the same through an import. */
export interface Reference {
  specifier: string;
  literal: Node;
  steps: readonly Node[];
}

/** What a declaration file takes from other modules, or what the one that is built from a source would. */
export function publicReferences(root: SourceFile, isDeclarationFile: boolean): Reference[] {
  const imports = importsOf(root);
  const references: Reference[] = [];
  const published = root.statements.filter((each) => isDeclarationFile || isExported(each)) as Node[];
  const refer = (literal: Node | undefined, steps: readonly Node[]): void => {
    const specifier = stringOf(literal);
    if (literal && specifier !== undefined) references.push({ specifier, literal, steps });
  };
  const name = ([head, ...rest]: readonly Node[]): void => {
    const key = keyOf(head) ?? '';
    const imported = imports.get(key);
    if (imported) return refer(imported.literal, [...imported.steps, ...rest]);
    if (!isDeclarationFile)
      published.push(...root.statements.filter((each) => declares(each, key) && !published.includes(each)));
  };
  const visit = (node: Node): void => {
    const { typeName, exprName, expression, qualifier } = partsOf(node);
    const isHidden = hasModifier(node, ModifierFlags.Private) || nameOf(node)?.kind === K.PrivateIdentifier;
    if (isHidden || node.kind === K.Block || node.kind === K.Decorator) return;
    if (is(node, K.ImportDeclaration)) return node.importClause ? undefined : refer(node.moduleSpecifier, []);
    if (is(node, K.ExportDeclaration)) {
      const { exportClause, moduleSpecifier } = node;
      const names = is(exportClause, K.NamedExports)
        ? exportClause.elements.map((each) => each.propertyName ?? each.name)
        : [];
      if (names.length === 0) refer(moduleSpecifier, []);
      return names.forEach((each) => (moduleSpecifier ? refer(moduleSpecifier, [each]) : name([each])));
    }
    if (node.kind === K.ImportType)
      refer((node as Node & { argument: { literal?: Node } }).argument.literal, stepsOf(qualifier));
    const isNaming = node.kind === K.ExpressionWithTypeArguments || node.kind === K.ExportAssignment;
    const named = typeName ?? exprName ?? (isNaming ? expression : undefined);
    if (named) name(stepsOf(named));
    // Of a value only the signature of a function is published as it is written.
    const { initializer, body } = node as { initializer?: Node; body?: Node };
    const value = initializer ?? (isFunction(node) ? body : node.kind === K.ExportAssignment ? expression : undefined);
    const isSignature = isFunction(value) && !partsOf(node).type && !isFunction(node);
    node.forEachChild((child) => (child === value && !isSignature ? undefined : visit(child)));
  };
  for (const statement of published) visit(statement);
  return references;
}

function isExported(statement: Node): boolean {
  const isExport = statement.kind === K.ExportDeclaration || statement.kind === K.ExportAssignment;
  return isExport || hasModifier(statement, ModifierFlags.Export);
}

function declares(statement: Node, name: string): boolean {
  const declared = is(statement, K.VariableStatement) ? statement.declarationList.declarations : [statement];
  return declared.some((each) => keyOf(nameOf(each)) === name);
}

/** By local name. A default import stands for its module, as typings that use `export =` have it. */
function importsOf(root: SourceFile): Map<string, Omit<Reference, 'specifier'>> {
  const imports = new Map<string, Omit<Reference, 'specifier'>>();
  for (const statement of root.statements) {
    if (is(statement, K.ImportEqualsDeclaration) && is(statement.moduleReference, K.ExternalModuleReference))
      imports.set(statement.name.text, { literal: statement.moduleReference.expression, steps: [] });
    if (!is(statement, K.ImportDeclaration)) continue;
    const literal = statement.moduleSpecifier;
    const { name, namedBindings } = statement.importClause ?? {};
    for (const whole of [name, is(namedBindings, K.NamespaceImport) ? namedBindings.name : undefined])
      if (whole) imports.set(whole.text, { literal, steps: [] });
    for (const each of is(namedBindings, K.NamedImports) ? namedBindings.elements : [])
      imports.set(each.name.text, { literal, steps: [each.propertyName ?? each.name] });
  }
  return imports;
}
