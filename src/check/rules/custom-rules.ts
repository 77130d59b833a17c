import { pathToFileURL } from 'node:url';
import { isAsyncFunction } from 'node:util/types';
import { codes } from '../../catalogue/index.ts';
import type { Config } from '../../project/index.ts';
import type { Rule } from '../../rule/index.ts';
import { InputError } from '../../text/input-error.ts';
import { didYouMean } from '../../text/nearest.ts';

/** The rules that the configuration names, each with the module that it came from. */
export async function loadCustomRules(config: Config): Promise<{ rule: Rule; file: string }[]> {
  const loaded: { rule: Rule; file: string }[] = [];
  for (const file of config.rules) {
    let exported: unknown;
    try {
      exported = ((await import(pathToFileURL(file).href)) as { default?: unknown }).default;
    } catch (error) {
      throw new InputError({ file, message: `The rule module could not be loaded: ${firstLine(error)}` });
    }
    for (const rule of [exported].flat()) {
      if (!isRule(rule))
        throw new InputError({
          file,
          message: 'The default export must be a rule with a `name`, or an array of rules.',
        });
      const flaw = flawOf(rule);
      if (flaw) throw new InputError({ file, message: `The rule ${rule.name} cannot be run: ${flaw}` });
      loaded.push({ rule, file });
    }
  }
  const known = [...codes, ...loaded.flatMap(({ rule }) => Object.keys(rule.codes ?? {}))];
  const unknown = Object.keys(config.severity).find((code) => !known.includes(code));
  if (unknown !== undefined)
    throw new InputError({ file: config.file, message: `Unknown code "${unknown}".${didYouMean(unknown, known)}` });
  return loaded;
}

function isRule(value: unknown): value is Rule {
  return typeof value === 'object' && value !== null && 'name' in value && typeof value.name === 'string';
}

const PARTS = `name codes sdk priority appliesToPackage appliesTo
  nodes uses arguments declarations file package`.split(/\s+/);

/** The slips that would make a rule find nothing, and so let the run pass. */
function flawOf(rule: Rule): string | undefined {
  for (const key of Object.keys(rule).filter((each) => !PARTS.includes(each))) {
    const hint = didYouMean(key, PARTS);
    if (hint) return `a rule has no "${key}".${hint}`;
  }
  const [code] = Object.entries(rule.codes ?? {}).find(([, level]) => !/^(error|warning|info)$/.test(level)) ?? [];
  if (code) return `the severity of ${code} must be "error", "warning" or "info".`;
  const parts = [rule, rule.nodes, rule.uses, rule.arguments, rule.declarations];
  const [name] = parts.flatMap((part) => Object.entries(part ?? {})).find(([, each]) => isAsyncFunction(each)) ?? [];
  return name && `\`${name}\` is asynchronous, and nothing waits for it.`;
}

export function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n')[0] ?? '';
}
