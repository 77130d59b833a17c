import { z } from 'zod';
import { parseVersion, semverNotation } from '../versions/index.ts';
import { notationOf } from './notations.ts';

const range = z.string();
const RANGE_FIELDS = ['available', 'importable', 'readonly', 'deprecated', 'experimental'] as const;
const version = z.string().refine((text) => parseVersion(text) !== undefined, 'not a version');
const literal = z.union([z.string(), z.number(), z.boolean()]);

const kind = z
  .enum([
    'module',
    'class',
    'function',
    'namespace',
    'property',
    'symbol',
    'interface',
    'parameter',
    'option',
    'event',
    'language',
    'flag',
    'behavior',
  ])
  .describe(
    'A `namespace` is an object of further features, a `property` any other value, and an `interface` a type with no ' +
      'name at run time. A `parameter` is an argument or overload, an `option` a key, value or shape within one, and ' +
      '`language` is syntax or a trait of the module system or the manifest. A `flag` is one of the command line, and a ' +
      '`behavior` a result that changed while its name stayed.',
  );

const trigger = z
  .strictObject({
    on: z.array(z.string()).min(1).describe('The functions and classes that take it; for an event, its emitters.'),
    argument: z.array(z.int().min(0)).optional().describe('The positions where it may stand, from 0. Default: any.'),
    key: z.string().optional().describe('A dotted path of keys inside that argument; `*` is any key or element.'),
    values: z.array(literal).optional().describe('Only these values count. For an event, its name.'),
    constructs: z.boolean().optional().describe('Every `new` of this very class counts, whatever its arguments.'),
    shape: z
      .string()
      .optional()
      .describe('Only such a value counts: `array`, `object`, `string`, `number`, `function`, `absent` or a class.'),
  })
  .describe('Which calls use a parameter, an option or an event.');

const result = z
  .strictObject({
    on: z.array(z.string()).min(1).describe('The functions that return it.'),
    members: z.array(z.string()).optional().describe('Only reading one of these relies on it. Default: any member.'),
  })
  .describe('Code relies on this behavior when it reads a member of what a call returns.');

const field = z
  .strictObject({
    keys: z.array(z.string()).min(1).describe('The names of the field.'),
    values: z.array(z.string()).min(1).describe('The strings that it holds where the behavior is available.'),
    otherwise: z.array(literal).describe('Numbers or other fields that a test names if it copes with every release.'),
    near: z
      .array(z.string())
      .optional()
      .describe('In a file with one of these names, a string method of it counts too.'),
  })
  .describe('Code relies on this behavior when it compares a field with one of some strings.');

const distinctive = z
  .strictObject({
    arguments: z.tuple([z.int().min(0), z.int().min(0)]).describe('The fewest and the most arguments of a call.'),
    first: z
      .enum(['number', 'string', 'function', 'object', 'index'])
      .optional()
      .describe('What the first argument may be. An `index` must be spelt like one.'),
    near: z.array(z.string()).optional().describe('The file must also have one of these names.'),
  })
  .describe('The name of this method points to it even on a receiver of unknown type, in a call of this shape.');

const names = z.array(z.string()).min(1).optional();

const handover = z
  .strictObject({
    type: z.string().describe('The class of the value.'),
    as: z
      .union([z.int().min(0), z.literal('this')])
      .optional()
      .describe('The position of the parameter that gets it, from 0, or `this`. Default: any parameter.'),
    method: names.describe('The function stands under one of these keys, or dotted paths such as `load.handler`.'),
    beside: names.describe('The object or class that has that key also has one of these.'),
    callback: names.describe('The function is given to a call whose callee ends in one of these, such as `emit.tap`.'),
    unlessCallback: names.describe('The function is not given to such a call, which hands it an object of its own.'),
    returns: names.describe('The function returns an object literal with one of these keys.'),
    named: names.describe('The parameter has one of these names.'),
    annotated: names.describe(
      'Its type, in TypeScript or JSDoc, has one of these names, whatever it is imported from.',
    ),
    reads: names.describe('The function reads one of these members of the value.'),
    called: range.optional().describe('The releases that call such a function at all. Default: all.'),
  })
  .describe('A value that the SDK hands to a function of a plugin. Every condition that is given must hold.');

const evidence = z.array(z.enum(['probed', 'tag', 'compat', 'docs', 'typings']));

const feature = z.strictObject({
  kind,
  title: z.string().optional().describe('What messages call it, where the key would not do.'),
  available: range.optional().describe('The releases that have it with no flag, by any route. Default: all.'),
  importable: range.optional().describe('The releases where `import` finds it by name, if they differ.'),
  readonly: range.optional().describe('The releases where it has a getter and no setter.'),
  withSkipLibCheck: range
    .optional()
    .describe('For a feature of declarations: the releases that accept it under `skipLibCheck`. Default: all.'),
  deprecated: range.optional(),
  experimental: range.optional(),
  alias: z.string().optional().describe('The same object under another key, which lists its members.'),
  extends: z.string().optional().describe('The class or interface whose members this one inherits.'),
  type: z.string().optional().describe('The class of what a function returns or a property holds.'),
  awaited: z.string().optional().describe('The class of what that promise resolves to.'),
  value: z
    .enum(['truthy', 'version', 'major.minor'])
    .optional()
    .describe('What a property holds where it exists: something truthy, or the version of the SDK.'),
  typings: z.array(z.string()).optional().describe('Other names that typings give this class.'),
  prefixOnly: z.boolean().optional().describe('A module that loads only with the prefix of its SDK.'),
  when: trigger.optional(),
  result: result.optional(),
  field: field.optional(),
  takesValue: z.boolean().optional().describe('A flag whose value may be the next argument.'),
  stub: z.string().optional().describe('The behavior on whose releases this global is defined, but has no members.'),
  distinctive: distinctive.optional(),
  replacement: z.string().optional().describe('One line that works on older releases.'),
  evidence: evidence.optional(),
});

export const changelogSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1).describe('The version of this format.'),
    sdk: z.string().min(1),
    credit: z.string().optional().describe('Where the data comes from.'),
    releases: z.array(version).describe('The known releases, ascending.'),
    evidence: evidence.optional().describe('That of the entries which give none. It marks the file as generated.'),
    hands: z.array(handover).optional().describe('What the SDK hands to its plugins.'),
    features: z
      .record(z.string(), feature)
      .describe('Keyed by API path: `fs`, `fs.cpSync`, `structuredClone`, `Array.prototype.at`.'),
  })
  .superRefine(({ sdk, features }, context) => {
    const notation = notationOf(sdk);
    const message = notation === semverNotation ? 'not a semver range' : `not a range of ${sdk}`;
    for (const [id, data] of Object.entries(features)) {
      for (const field of RANGE_FIELDS) {
        const text = data[field];
        if (text !== undefined && !notation.parse(text))
          context.addIssue({ code: 'custom', path: ['features', id, field], message });
      }
    }
  })
  .meta({ title: 'sdkcheck API changelog' });

export type ChangelogData = z.infer<typeof changelogSchema>;
export type FeatureData = z.infer<typeof feature>;
export type FeatureKind = FeatureData['kind'];
export type Handover = z.infer<typeof handover>;
export type Trigger = z.infer<typeof trigger>;
