import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { ReleaseSet } from '../../src/versions/index.ts';
import { childrenOf, entryAt, supportAt, type Draft, type Drafts } from './support.ts';

type Shapes = Readonly<Record<string, FeatureData>>;

/**
 * The features that the syntax rules ask about, and their paths under `javascript` in MDN's data. The plain forms of
 * `import` and `export` are left out: a bundler rewrites them before any browser sees them.
 */
const SYNTAX = `
  regexp.dotAllFlag builtins.RegExp.dotAll
  regexp.duplicateNamedGroups regular_expressions.named_capturing_group.duplicate_named_capturing_groups
  regexp.indicesFlag builtins.RegExp.hasIndices
  regexp.lookbehind regular_expressions.lookbehind_assertion
  regexp.modifiers regular_expressions.modifier
  regexp.namedGroups regular_expressions.named_capturing_group
  regexp.propertyEscapes regular_expressions.unicode_character_class_escape
  regexp.stickyFlag builtins.RegExp.sticky
  regexp.unicodeFlag builtins.RegExp.unicode
  regexp.unicodeSetsFlag builtins.RegExp.unicodeSets
  syntax.arrowFunction functions.arrow_functions
  syntax.asyncFunction statements.async_function
  syntax.asyncGenerator statements.async_generator_function
  syntax.awaitUsing statements.await_using
  syntax.bigint builtins.BigInt
  syntax.binaryOctalLiteral grammar.binary_numeric_literals
  syntax.class statements.class
  syntax.classField classes.public_class_fields
  syntax.codePointEscape grammar.unicode_point_escapes
  syntax.computedProperty operators.object_initializer.computed_property_names
  syntax.defaultParameter functions.default_parameters
  syntax.destructuring operators.destructuring
  syntax.dynamicImportOptions operators.import.options_parameter
  syntax.exponentiation operators.exponentiation
  syntax.forAwait statements.for_await_of
  syntax.forOf statements.for_of
  syntax.generator statements.generator_function
  syntax.importAssertions statements.import.import_assertions
  syntax.importAttributes statements.import.import_attributes
  syntax.importDefer statements.import.defer
  syntax.importSource statements.import.import_source
  syntax.jsonSuperset builtins.JSON.json_superset
  syntax.letConst statements.let
  syntax.logicalAssignment operators.logical_or_assignment
  syntax.newTarget operators.new_target
  syntax.nullishCoalescing operators.nullish_coalescing
  syntax.numericSeparator grammar.numeric_separators
  syntax.objectRest operators.destructuring.rest_in_objects
  syntax.objectSpread operators.spread.spread_in_object_literals
  syntax.optionalCatchBinding statements.try_catch.optional_catch_binding
  syntax.optionalChaining operators.optional_chaining
  syntax.privateField classes.private_class_fields
  syntax.privateIn classes.private_class_fields_in
  syntax.privateMethod classes.private_class_methods
  syntax.restParameter functions.rest_parameters
  syntax.shorthandProperty operators.object_initializer.shorthand_property_names
  syntax.spread operators.spread.spread_in_function_calls
  syntax.staticBlock classes.static.initialization_blocks
  syntax.staticClassField classes.static.class_fields
  syntax.strictClass statements.class
  syntax.strictLetConst statements.let
  syntax.templateLiteral grammar.template_literals
  syntax.templateRevision grammar.template_literals.template_literal_revision
  syntax.topLevelAwait operators.await.top_level
  syntax.trailingFunctionComma grammar.trailing_commas.trailing_commas_in_functions
  syntax.using statements.using
  import.meta.resolve operators.import_meta.resolve`;

/** Syntax and the built-in objects of the language. Their kinds, types and titles are the same as in Node.js. */
export function addLanguage(drafts: Drafts, shapes: Shapes): void {
  for (const [id = '', path] of SYNTAX.trim()
    .split('\n')
    .map((line) => line.trim().split(' '))) {
    drafts.set(id, draftOf(shapes[id], supportAt(`javascript.${path}`)));
  }
  drafts.set('syntax.decorators', draftOf(shapes['syntax.decorators'], ReleaseSet.none));
  for (const name of childrenOf('javascript.builtins')) addBuiltin(drafts, shapes, name, `javascript.builtins.${name}`);
  addBuiltin(drafts, shapes, 'WebAssembly', 'webassembly.api');
  // Iterators are far older than the global of that name.
  (drafts.get('Iterator') as Draft).releases = supportAt('javascript.builtins.Iterator.Iterator');
}

function addBuiltin(drafts: Drafts, shapes: Shapes, id: string, path: string): void {
  const shape = shapes[id];
  if (!shape) return;
  drafts.set(id, draftOf(shape, supportAt(path)));
  if (!['class', 'interface', 'namespace'].includes(shape.kind)) return;
  for (const key of childrenOf(path)) {
    const name = key.replace(/_static$/, '').replace(/^@@(\w+)$/, '[Symbol.$1]');
    const at = `${path}.${key}`;
    if (id.endsWith(name) && /^[A-Z]/.test(name)) continue;
    // MDN's keys do not tell a static from a member of instances.
    const known = [`${id}.${name}`, `${id}.prototype.${name}`].filter((each) => shapes[each]);
    for (const member of known) addBuiltin(drafts, shapes, member, at);
    const { spec_url: links = '', status } = entryAt(at)['__compat'] ?? {};
    const link = String(links);
    if (known.length === 0 && link && !status?.deprecated && /^[a-z][a-zA-Z\d]*$/.test(name)) {
      const member = /prototype/i.test(link) ? `${id}.prototype.${name}` : `${id}.${name}`;
      drafts.set(member, { kind: /sec-get-/.test(link) ? 'property' : 'function', releases: supportAt(at) });
    }
  }
}

function draftOf(shape: FeatureData | undefined, releases: ReleaseSet): Draft {
  if (!shape) throw new Error('The changelog of Node.js no longer has a feature that the table of syntax names');
  const { kind, title, extends: base, type, awaited, typings } = shape;
  return { kind, title, extends: base, type, awaited, typings, releases };
}
