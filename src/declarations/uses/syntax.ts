import type * as ast from 'typescript/ast';
import { ModifierFlags, NodeFlags, type Node } from 'typescript/ast';
import { is, K } from '../../analysis/syntax/kinds.ts';
import { hasModifier, keyOf, nameOf } from '../../analysis/syntax/nodes.ts';
import type { DeclarationFile } from '../declaration-file.ts';
import { stepsOf, typeParameterNamed } from './scopes.ts';

/** Finds the nodes of a file that use one feature. */
export type Detector = (file: DeclarationFile) => (Node | undefined)[];

/** By the key of the feature in the changelog. */
export const SYNTAX: Readonly<Record<string, Detector>> = {
  'syntax.labeledTuple': (file) => tuples(file).map(({ elements }) => [...elements].find(isLabeled)),
  'syntax.partlyLabeledTuple': (file) =>
    tuples(file).filter(({ elements }) => new Set([...elements].map(isLabeled)).size > 1),
  'syntax.variadicTuple': (file) =>
    tuples(file).map(({ elements }) => [...elements].find((each) => isVariadic(spreadBy(each)))),
  'syntax.leadingRest': (file) =>
    tuples(file).map(({ elements }) => [...elements].slice(0, -1).find((each) => isArray(spreadBy(each)))),
  'syntax.templateLiteralType': (file) => file.ofKind(K.TemplateLiteralType),
  'syntax.keyRemapping': (file) => file.ofKind<ast.MappedTypeNode>(K.MappedType).map(({ nameType }) => nameType),
  'syntax.abstractConstructor': (file) =>
    file.ofKind(K.AbstractKeyword).filter(({ parent }) => parent.kind === K.ConstructorType),
  'syntax.importTypeEquals': (file) =>
    file.ofKind<ast.ImportEqualsDeclaration>(K.ImportEqualsDeclaration).filter(isTypeOnly),
  'syntax.override': (file) => file.ofKind(K.OverrideKeyword),
  'syntax.staticIndexSignature': (file) =>
    file.ofKind(K.IndexSignature).filter((node) => hasModifier(node, ModifierFlags.Static)),
  'syntax.accessorSignature': (file) =>
    [...file.ofKind(K.GetAccessor), ...file.ofKind(K.SetAccessor)]
      .filter(({ parent }) => parent.kind === K.InterfaceDeclaration || parent.kind === K.TypeLiteral)
      .map(nameOf),
  'syntax.privateMethod': (file) => file.ofKind(K.PrivateIdentifier).filter(({ parent }) => METHODS.has(parent.kind)),
  'syntax.typeofThis': (file) =>
    queries(file).filter(({ exprName }) => file.textOf(stepsOf(exprName)[0] ?? exprName) === 'this'),
  'syntax.inlineTypeImport': (file) =>
    firstOfEachList(file.ofKind<ast.ImportSpecifier>(K.ImportSpecifier).filter(isTypeOnly)),
  'syntax.inlineTypeExport': (file) =>
    firstOfEachList(file.ofKind<ast.ExportSpecifier>(K.ExportSpecifier).filter(isTypeOnly)),
  'syntax.importAssertion': attributes(K.AssertKeyword, 'other'),
  'syntax.importAttribute': attributes(K.WithKeyword, 'other'),
  'syntax.resolutionModeAssertion': attributes(K.AssertKeyword, 'mode'),
  'syntax.resolutionModeAttribute': attributes(K.WithKeyword, 'mode'),
  'syntax.importTypeAssertion': attributes(K.AssertKeyword, 'type'),
  'syntax.importTypeAttribute': attributes(K.WithKeyword, 'type'),
  'syntax.inferConstraint': (file) =>
    file.ofKind<ast.InferTypeNode>(K.InferType).filter(({ typeParameter }) => typeParameter.constraint),
  'syntax.varianceAnnotation': (file) =>
    [...file.ofKind(K.InKeyword), ...file.ofKind(K.OutKeyword)].filter(isOnTypeParameter).map(({ parent }) => parent),
  'syntax.instantiationExpression': (file) => queries(file).filter(({ typeArguments }) => typeArguments),
  'syntax.autoAccessor': (file) => file.ofKind(K.AccessorKeyword),
  'syntax.constTypeParameter': (file) => file.ofKind(K.ConstKeyword).filter(isOnTypeParameter),
  'syntax.exportTypeStar': (file) =>
    file
      .ofKind<ast.ExportDeclaration>(K.ExportDeclaration)
      .filter((node) => node.isTypeOnly && !is(node.exportClause, K.NamedExports)),
  'syntax.stringExportName': (file) =>
    [K.ImportSpecifier, K.ExportSpecifier, K.NamespaceExport]
      .flatMap((kind) => file.ofKind<ast.ExportSpecifier | ast.ImportSpecifier>(kind as K.ExportSpecifier))
      .map(({ name, propertyName }) => [propertyName, name].find((each) => is(each, K.StringLiteral))),
  'syntax.moduleKeyword': (file) =>
    file
      .ofKind<ast.ModuleDeclaration>(K.ModuleDeclaration)
      .filter(({ name, parent }) => is(name, K.Identifier) && parent.kind !== K.ModuleDeclaration)
      .filter((node) => /\bmodule\s*$/.test(file.text.slice(file.spanOf(node).start, node.name.pos)))
      .map(nameOf),

  // These are found only in sources that are published in place of declarations.
  'syntax.logicalAssignment': (file) =>
    [K.QuestionQuestionEqualsToken, K.BarBarEqualsToken, K.AmpersandAmpersandEqualsToken].flatMap((kind) =>
      file.ofKind(kind),
    ),
  'syntax.staticBlock': (file) => file.ofKind(K.ClassStaticBlockDeclaration),
  'syntax.satisfies': (file) => file.ofKind<ast.SatisfiesExpression>(K.SatisfiesExpression).map(({ type }) => type),
  'syntax.using': (file) => file.ofKind(K.VariableDeclarationList).filter(({ flags }) => flags & NodeFlags.Using),
};

const METHODS: ReadonlySet<K> = new Set([K.MethodDeclaration, K.GetAccessor, K.SetAccessor]);

const tuples = (file: DeclarationFile): ast.TupleTypeNode[] => file.ofKind(K.TupleType);
const queries = (file: DeclarationFile): ast.TypeQueryNode[] => file.ofKind(K.TypeQuery);
const isLabeled = ({ kind }: Node): boolean => kind === K.NamedTupleMember;
const isTypeOnly = (node: { isTypeOnly: boolean }): boolean => node.isTypeOnly;
const isOnTypeParameter = ({ parent }: Node): boolean => parent.kind === K.TypeParameter;
const isArray = (type: Node | undefined): boolean => type?.kind === K.ArrayType;

/** `T` for the element `...T` or `...name: T`. */
function spreadBy(element: Node): Node | undefined {
  const { type, dotDotDotToken } = element as ast.NamedTupleMember;
  return element.kind === K.RestType || dotDotDotToken ? type : undefined;
}

/** Any other name may be an alias of an array, which every release can spread. */
function isVariadic(type: Node | undefined): boolean {
  if (type?.kind !== K.TypeReference) return type?.kind === K.TupleType;
  const { typeName } = type as ast.TypeReferenceNode;
  return is(typeName, K.Identifier) && typeParameterNamed(typeName.text, type);
}

/** One finding is enough for `import { type A, type B }`. */
function firstOfEachList(specifiers: readonly Node[]): Node[] {
  return specifiers.filter(({ parent }, index) => specifiers[index - 1]?.parent !== parent);
}

/** `type`: those of an `import()` type. `mode`: a statement's `resolution-mode`. */
function attributes(keyword: K, place: 'type' | 'mode' | 'other'): Detector {
  const placeOf = (node: ast.ImportAttributes): string => {
    if (node.parent.kind === K.ImportType) return 'type';
    return [...node.attributes].some(({ name }) => keyOf(name) === 'resolution-mode') ? 'mode' : 'other';
  };
  return (file) =>
    file
      .ofKind<ast.ImportAttributes>(K.ImportAttributes)
      .filter((node) => node.token === keyword && placeOf(node) === place);
}
