import { isBuiltin } from 'node:module';
import type * as ast from 'typescript/ast';
import { is, K } from '../analysis/syntax/kinds.ts';
import { keyOf, stringOf } from '../analysis/syntax/nodes.ts';
import type { Span } from '../text/lines.ts';
import type { DeclarationFile } from './declaration-file.ts';
import { isLocal, stepsOf } from './uses/scopes.ts';

/** Something that makes the compiler read another file. */
export interface Request {
  /** `path` and `types` are the two kinds of `/// <reference>`. */
  kind: 'import' | 'path' | 'types';
  specifier: string;
  span: Span;
}

export function requestsIn(file: DeclarationFile): Request[] {
  const { referencedFiles, typeReferenceDirectives } = file.root;
  const literals = [
    ...file.ofKind<ast.ImportDeclaration>(K.ImportDeclaration).map((node) => node.moduleSpecifier),
    ...file.ofKind<ast.ExportDeclaration>(K.ExportDeclaration).map((node) => node.moduleSpecifier),
    ...file.ofKind<ast.ExternalModuleReference>(K.ExternalModuleReference).map((node) => node.expression),
    ...file.ofKind<ast.ImportTypeNode>(K.ImportType).map(({ argument }) => (argument as ast.LiteralTypeNode).literal),
  ];
  const referencesOf = (kind: Request['kind'], references: readonly ast.FileReference[]): Request[] =>
    references.map(({ fileName, pos, end }) => ({ kind, specifier: fileName, span: { start: pos, end } }));
  return [
    ...referencesOf('path', referencedFiles),
    ...referencesOf('types', typeReferenceDirectives),
    ...literals.flatMap((literal): Request[] => {
      const specifier = stringOf(literal);
      return literal && specifier !== undefined ? [{ kind: 'import', specifier, span: file.spanOf(literal) }] : [];
    }),
  ];
}

/** Whether a file compiles only for a consumer who has `@types/node`. */
export function needsNodeTypes(file: DeclarationFile, requests: readonly Request[]): boolean {
  if (requests.some(({ kind, specifier }) => (kind === 'types' ? specifier === 'node' : isBuiltin(specifier))))
    return true;
  return file.ofKind<ast.TypeReferenceNode>(K.TypeReference).some(({ typeName }) => {
    const head = keyOf(stepsOf(typeName)[0]);
    return head === 'Buffer'
      ? !isLocal(head, 'type', typeName)
      : head === 'NodeJS' && !isLocal(head, 'namespace', typeName);
  });
}

/** The names that a module exports. `undefined` if it passes on those of another. */
export function exportedNames(file: DeclarationFile): Set<string> | undefined {
  const exports = file.ofKind<ast.ExportDeclaration>(K.ExportDeclaration);
  if (exports.some(({ exportClause }) => !exportClause) || file.ofKind(K.ExportAssignment).length > 0) return undefined;
  const declared = file
    .ofKind(K.ExportKeyword)
    .flatMap(({ parent }) => (is(parent, K.VariableStatement) ? [...parent.declarationList.declarations] : [parent]));
  const named = [...declared, ...file.ofKind(K.ExportSpecifier), ...file.ofKind(K.NamespaceExport)];
  return new Set(named.flatMap((node) => keyOf((node as { name?: ast.Node }).name) ?? []));
}
