import { parse } from 'yaml';
import { z } from 'zod';
import { parametersOf, requiredParametersOf } from '../src/catalogue/template.ts';

/** The entries of rules/messages.yaml, by name, in the file's order. Throws when one is malformed. */
export function parseCatalogue(yaml: string): Catalogue {
  const result = catalogue.safeParse(parse(yaml));
  if (!result.success) throw new Error(`rules/messages.yaml is invalid:\n${z.prettifyError(result.error)}`);
  return result.data;
}

export type Catalogue = Record<string, Entry>;
export type Entry = z.infer<typeof entry>;
export type Sample = z.infer<typeof sample>;

/** A small package. */
const sample = z.strictObject({
  /** The floor, as an `@engines` directive spells it. Not needed when the sample has a package.json. */
  engines: z.string().optional(),
  /** The name of the file that holds `code`. */
  file: z.string().default('index.js'),
  code: z.string(),
  /** Helper files, by path. */
  files: z.record(z.string(), z.string()).default({}),
});

const entry = z
  .strictObject({
    /** The name that users see. Default: the entry's own. */
    code: z.string().optional(),
    title: z.string(),
    group: z.enum(['versions', 'manifest', 'stability', 'leftovers']),
    severity: z.enum(['error', 'warning', 'info']),
    fix: z.enum(['hasFix', 'needsFix', 'noFix', 'needsEvaluation']),
    /** The type of each: a string, an optional string, or one of the listed strings. */
    parameters: z.record(z.string(), z.union([z.enum(['string', 'string?']), z.array(z.string()).min(1)])).default({}),
    problem: z.string(),
    correction: z.string(),
    documentation: z.strictObject({
      description: z.string(),
      /** Each gives this diagnostic, at the marked span, and no other. */
      examples: z.array(sample.extend({ code: z.string().regex(/\[!.*!\]/s, 'Mark a span with [! and !]') })).min(1),
      /** Each gives no diagnostic. */
      fixes: z.array(sample.extend({ text: z.string() })).min(1),
    }),
  })
  .superRefine(({ parameters, problem, correction }, context) => {
    const template = `${problem} ${correction}`;
    const used = parametersOf(template);
    for (const name of used) {
      if (!Object.hasOwn(parameters, name)) context.addIssue(`{${name}} is not a declared parameter`);
    }
    for (const name of Object.keys(parameters)) {
      if (!used.includes(name)) context.addIssue(`The parameter ${name} is not used`);
    }
    for (const name of requiredParametersOf(template)) {
      if (parameters[name] === 'string?') context.addIssue(`{${name}} is optional, so it belongs in a [section]`);
    }
  });

const catalogue = z.record(z.string().regex(/^[a-z]\w*$/), entry).superRefine((entries, context) => {
  // Configuration and the manual speak of codes, so a code has one default and one place.
  const firsts = new Map<string, Entry>();
  for (const [name, current] of Object.entries(entries)) {
    const code = current.code ?? name;
    const first = firsts.get(code) ?? current;
    firsts.set(code, first);
    if (first.severity !== current.severity || first.group !== current.group) {
      context.addIssue(`${name} differs in severity or group from the other entries of ${code}`);
    }
  }
});
