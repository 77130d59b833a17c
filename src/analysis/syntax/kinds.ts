import type * as ast from 'typescript/ast';
import { SyntaxKind as K, type Node } from 'typescript/ast';

export { K };

/** The nodes that analysis tells apart. The compiler's own `Node` is no union, so `switch` cannot narrow it. */
export type Syntax =
  | ast.ArrayBindingPattern
  | ast.ArrayLiteralExpression
  | ast.AsExpression
  | ast.AwaitExpression
  | ast.BinaryExpression
  | ast.BindingElement
  | ast.Block
  | ast.BreakStatement
  | ast.CallExpression
  | ast.CaseBlock
  | ast.CaseClause
  | ast.CatchClause
  | ast.ClassLikeDeclaration
  | ast.ClassStaticBlockDeclaration
  | ast.ComputedPropertyName
  | ast.ConditionalExpression
  | ast.ContinueStatement
  | ast.Decorator
  | ast.DefaultClause
  | ast.DeleteExpression
  | ast.DoStatement
  | ast.ElementAccessExpression
  | ast.EnumDeclaration
  | ast.EnumMember
  | ast.ExportAssignment
  | ast.ExportDeclaration
  | ast.ExportSpecifier
  | ast.ExpressionStatement
  | ast.ExpressionWithTypeArguments
  | ast.ExternalModuleReference
  | ast.FalseLiteral
  | ast.ForInStatement
  | ast.ForOfStatement
  | ast.ForStatement
  | ast.FunctionLikeDeclaration
  | ast.HeritageClause
  | ast.Identifier
  | ast.IfStatement
  | ast.ImportAttribute
  | ast.ImportAttributes
  | ast.ImportClause
  | ast.ImportDeclaration
  | ast.ImportEqualsDeclaration
  | ast.ImportSpecifier
  | ast.JsxAttribute
  | ast.JsxClosingElement
  | ast.JsxOpeningElement
  | ast.JsxSelfClosingElement
  | ast.LabeledStatement
  | ast.MetaProperty
  | ast.ModuleBlock
  | ast.ModuleDeclaration
  | ast.NamedExports
  | ast.NamedImports
  | ast.NamespaceExport
  | ast.NamespaceImport
  | ast.NewExpression
  | ast.NonNullExpression
  | ast.NoSubstitutionTemplateLiteral
  | ast.NullLiteral
  | ast.NumericLiteral
  | ast.BigIntLiteral
  | ast.ObjectBindingPattern
  | ast.ObjectLiteralExpression
  | ast.ParameterDeclaration
  | ast.ParenthesizedExpression
  | ast.PostfixUnaryExpression
  | ast.PrefixUnaryExpression
  | ast.PrivateIdentifier
  | ast.PropertyAccessExpression
  | ast.PropertyAssignment
  | ast.PropertyDeclaration
  | ast.RegularExpressionLiteral
  | ast.ReturnStatement
  | ast.SatisfiesExpression
  | ast.ShorthandPropertyAssignment
  | ast.SourceFile
  | ast.SpreadAssignment
  | ast.SpreadElement
  | ast.StringLiteral
  | ast.SuperExpression
  | ast.SwitchStatement
  | ast.TaggedTemplateExpression
  | ast.TemplateExpression
  | ast.TemplateSpan
  | ast.ThisExpression
  | ast.ThrowStatement
  | ast.TrueLiteral
  | ast.TryStatement
  | ast.TypeAssertion
  | ast.TypeOfExpression
  | ast.VariableDeclaration
  | ast.VariableDeclarationList
  | ast.VariableStatement
  | ast.VoidExpression
  | ast.WhileStatement;

export type NodeOf<Kind extends K> = Kind extends Syntax['kind'] ? Extract<Syntax, { kind: Kind }> : Node;

/** Lets `switch (node.kind)` narrow. Its `default` still meets the kinds that `Syntax` leaves out. */
export function narrow(node: Node): Syntax {
  return node as Syntax;
}

export function is<Kind extends Syntax['kind']>(
  node: Node | undefined,
  kind: Kind,
): node is Extract<Syntax, { kind: Kind }> {
  return node?.kind === kind;
}

export function isFunction(node: Node | undefined): node is ast.FunctionLikeDeclaration {
  return node !== undefined && isFunctionKind(node.kind);
}

export function isFunctionKind(kind: number): boolean {
  switch (kind) {
    case K.FunctionDeclaration:
    case K.FunctionExpression:
    case K.ArrowFunction:
    case K.MethodDeclaration:
    case K.Constructor:
    case K.GetAccessor:
    case K.SetAccessor:
      return true;
    default:
      return false;
  }
}

export function isClass(node: Node | undefined): node is ast.ClassLikeDeclaration {
  return node?.kind === K.ClassDeclaration || node?.kind === K.ClassExpression;
}

export function isAccess(node: Node | undefined): node is ast.AccessExpression {
  return node?.kind === K.PropertyAccessExpression || node?.kind === K.ElementAccessExpression;
}

export type Invocation = ast.CallExpression | ast.NewExpression;

export function isInvocation(node: Node | undefined): node is Invocation {
  return node?.kind === K.CallExpression || node?.kind === K.NewExpression;
}

export function isLoop(node: Node): boolean {
  return node.kind >= K.DoStatement && node.kind <= K.ForOfStatement;
}

export function isAssignmentOperator(kind: K): boolean {
  return kind >= K.FirstAssignment && kind <= K.LastAssignment;
}

/** `&&`, `||` or `??`, for those operators and their assigning forms. */
export function logicalOperator(kind: K): '&&' | '||' | '??' | undefined {
  switch (kind) {
    case K.AmpersandAmpersandToken:
    case K.AmpersandAmpersandEqualsToken:
      return '&&';
    case K.BarBarToken:
    case K.BarBarEqualsToken:
      return '||';
    case K.QuestionQuestionToken:
    case K.QuestionQuestionEqualsToken:
      return '??';
    default:
      return undefined;
  }
}
