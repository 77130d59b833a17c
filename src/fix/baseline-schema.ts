import { z } from 'zod';

export const baselineSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1).describe('The version of this format.'),
    findings: z.array(
      z.strictObject({
        file: z.string().describe('POSIX, relative to the checked folder.'),
        code: z.string(),
        sdk: z.string().optional(),
        feature: z.string().optional(),
        text: z.string().describe('The code around it, which tells it from other uses of the feature in the file.'),
      }),
    ),
  })
  .meta({ title: 'sdkcheck baseline' });

export type Baseline = z.infer<typeof baselineSchema>;

/** The text of schemas/baseline.schema.json. */
export function baselineJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(baselineSchema, { target: 'draft-7' }), undefined, 2)}\n`;
}
