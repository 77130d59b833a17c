import { z } from 'zod';
import { notationOf } from '../../sdk/notations.ts';
import { parseRange } from '../../versions/index.ts';

const name = z.string().min(1);
const isRange = (text: string): boolean => parseRange(text)?.isEmpty === false;

const floorsBySdk = z.record(z.string(), z.string()).superRefine((floors, context) => {
  const message = 'expected a range that some version satisfies, such as ">=18"';
  for (const [sdk, text] of Object.entries(floors))
    if (notationOf(sdk).parsePromise(text)?.isEmpty !== false)
      context.addIssue({ code: 'custom', path: [sdk], message });
});

const guard = z.union(
  [
    z
      .string()
      .refine(
        (text) => /^\S+ +\S/.test(text) && isRange(text.replace(/^\S+/, '')),
        'expected an SDK and a range, such as "node >=18"',
      ),
    z.strictObject({
      sdk: name,
      argument: z.int().min(0).describe('Which argument holds the version, counted from 0.'),
    }),
  ],
  'expected "node >=18" or { "sdk": "node", "argument": 0 }',
);

const sdk = z.strictObject({
  name,
  floor: z
    .strictObject({
      file: name.describe('A JSON file, relative to the package.'),
      key: z
        .union([name, z.array(name).min(1)], 'expected a key, or an array of keys')
        .describe('The key that holds a range or a minimum version: "a.b" or ["a", "b"].'),
    })
    .describe('Where the promise is written.'),
  typings: name.optional().describe('The name of a package, or the path of a declaration file.'),
  changelog: name.optional().describe('The path of an API changelog.'),
});

/** The configuration as the user writes it. */
export const configSchema = z
  .strictObject({
    $schema: z.string(),
    severity: z
      .record(z.string(), z.enum(['error', 'warning', 'info', 'off']))
      .describe('Severity by diagnostic code.'),
    polyfills: z.array(name).describe('Features that are taken to be present on every release.'),
    ignore: z.array(name).describe('Globs of files that are not checked.'),
    browsers: z
      .union([name, z.array(name).min(1)], 'expected a browserslist query, or an array of them')
      .describe('The promise to browsers, in place of the browserslist.'),
    floors: z.record(z.string(), floorsBySdk).describe('Other floors: by glob, then by SDK.'),
    guards: z.record(z.string(), guard).describe('Functions that vouch for releases, by name.'),
    rules: z.array(name).describe('Modules whose default export is a rule, or an array of rules.'),
    settings: z.record(z.string(), z.unknown()).describe('Settings by rule name, handed to the rule as they are.'),
    ownDeclarations: z
      .boolean()
      .describe("Also report uses of the package's own deprecated and experimental declarations."),
    dependencies: z
      .union([z.boolean(), z.array(name)], 'expected true, false or an array of package names')
      .describe('Which dependencies are checked like peers.'),
    sdks: z.array(sdk).describe('SDKs whose floor is written somewhere else than engines or peerDependencies.'),
  })
  .partial()
  .meta({ title: 'sdkcheck configuration' });

export type WrittenConfig = z.infer<typeof configSchema>;

/** What schemas/config.schema.json holds. */
export function configJsonSchema(): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(configSchema, { target: 'draft-7' });
}
