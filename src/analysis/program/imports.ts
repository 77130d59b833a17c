import type { CallExpression, ExportDeclaration, Identifier, ImportDeclaration, Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { is, isAccess, K, narrow } from '../syntax/kinds.ts';
import { calleeOf, dottedName, stringOf, unwrap, wrapped } from '../syntax/nodes.ts';
import { bindingDeclaredBy, bindingOf, readsOf, type Binding } from '../syntax/scope.ts';
import { textOf } from '../syntax/tree.ts';
import type { Source } from './source.ts';

/** A place that asks for a module. */
export interface Request {
  /** The declaration or the call. */
  site: Node;
  /** `static`: linked before any code of the file runs. `dynamic`: `import()`. */
  how: 'static' | 'require' | 'dynamic';
}

/** The request whose specifier is `literal`, unless the compiler erases it. */
export function requestAt(source: Source, literal: Node): Request | undefined {
  const outer = wrapped(literal);
  const site = narrow(outer.parent);
  switch (site.kind) {
    case K.ImportDeclaration:
    case K.ExportDeclaration:
      return isEmitted(source, site) ? { site, how: source.format === 'module' ? 'static' : 'require' } : undefined;
    case K.ExternalModuleReference:
      return is(site.parent, K.ImportEqualsDeclaration) && !site.parent.isTypeOnly && isUsed(source, site.parent.name)
        ? { site: site.parent, how: 'require' }
        : undefined;
    case K.CallExpression:
      if (site.arguments[0] !== outer) return undefined;
      if (isDynamicImport(site)) return { site, how: lowersDynamicImport(source) ? 'require' : 'dynamic' };
      return isRequire(calleeOf(site)) ? { site, how: 'require' } : undefined;
    default:
      return undefined;
  }
}

export function isDynamicImport(call: CallExpression): boolean {
  const callee = call.expression;
  return callee.kind === K.ImportKeyword || (is(callee, K.MetaProperty) && callee.keywordToken === K.ImportKeyword);
}

export function lowersDynamicImport({ file, format }: Source): boolean {
  const NODE16 = 100;
  return format === 'commonjs' && file.build !== undefined && (file.build.options.module ?? 0) < NODE16;
}

const REQUIRE_NAME = /^_*(non_webpack_|node|cjs)?require(\$?\d+)?_*$/i;
const MAKES_REQUIRE =
  /createRequire|^[\w$.]+\(import\.meta\.url\)$|typeof require\b[^]*\?\s*require\b|^require$|eval\(.require.\)/;

/** Whether an expression is `require`, under its own name or as people and bundlers remake it. */
export function isRequire(callee: Node): boolean {
  if (isAccess(callee)) return dottedName(callee) === 'module.require';
  if (is(callee, K.CallExpression)) return callee.end - callee.pos < 200 && MAKES_REQUIRE.test(textOf(callee));
  if (!is(callee, K.Identifier)) return false;
  // Rollup's `require$$0` and esbuild's `require_fs` are results and wrappers, which the pattern leaves out.
  if (REQUIRE_NAME.test(callee.text)) return true;
  const binding = bindingOf(callee);
  return binding !== undefined && holdsRequire(binding);
}

const holdsRequire = cached(({ declarations }: Binding): boolean => {
  const declaration = declarations[0]?.parent;
  const value = is(declaration, K.VariableDeclaration) && declaration.initializer && unwrap(declaration.initializer);
  if (!value || value.end - value.pos > 600) return false;
  if (is(value, K.CallExpression) && stringOf(value.arguments[0]) !== undefined && !/^eval\b/.test(textOf(value)))
    return false;
  const isMade = is(value, K.CallExpression) || is(value, K.ConditionalExpression) || is(value, K.Identifier);
  return isMade && MAKES_REQUIRE.test(textOf(value)) && !/^[\w$.]*(ToPath|dirname)\w*\(/i.test(textOf(value));
});

/** TypeScript drops an import whose names are only used as types, unless told to keep it. */
function isEmitted(source: Source, declaration: ImportDeclaration | ExportDeclaration): boolean {
  if (is(declaration, K.ExportDeclaration)) {
    const { exportClause: names } = declaration;
    const onlyTypes =
      is(names, K.NamedExports) && names.elements.length > 0 && names.elements.every((each) => each.isTypeOnly);
    return !declaration.isTypeOnly && (!onlyTypes || keepsImports(source));
  }
  const clause = declaration.importClause;
  if (!clause) return true;
  if (clause.phaseModifier === K.TypeKeyword) return false;
  const named = clause.namedBindings;
  const names = is(named, K.NamedImports) ? named.elements.map((each) => each.name) : [named?.name];
  return keepsImports(source) || [clause.name, ...names].some((name) => name && isUsed(source, name));
}

/** Whether the import that declares `name` is there at run time. */
export function isUsed(source: Source, name: Identifier): boolean {
  if (is(name.parent, K.ImportSpecifier) && name.parent.isTypeOnly) return false;
  const binding = bindingDeclaredBy(name);
  return keepsImports(source) || (binding !== undefined && readsOf(binding).length > 0);
}

function keepsImports({ file }: Source): boolean {
  return !file.language.startsWith('ts') || !file.build || file.build.options.verbatimModuleSyntax === true;
}
