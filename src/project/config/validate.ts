import type { z } from 'zod';
import { InputError, type Fault } from '../../text/input-error.ts';
import { didYouMean } from '../../text/nearest.ts';
import { faultAt, valueAt, type JsonKey } from '../json-file.ts';
import type { JsonFile } from '../model.ts';
import { configSchema, type WrittenConfig } from './schema.ts';

/** The configuration at `key` in `file`. Throws at its first fault. */
export function validateConfig(file: JsonFile, key: JsonKey, codes: readonly string[]): WrittenConfig {
  const result = configSchema.safeParse(valueAt(file.value, key));
  if (!result.success) {
    // A misspelt key also shows as a missing one, and explains it.
    const { issues } = result.error;
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    throw new InputError(issue ? faultOf(issue, file, key) : { file: file.path, message: result.error.message });
  }
  const { rules = [], severity = {} } = result.data;
  // Custom rules bring codes of their own, which only the caller learns.
  const unknown = rules.length > 0 ? undefined : Object.keys(severity).find((code) => !codes.includes(code));
  if (unknown === undefined) return result.data;
  const message = `Unknown diagnostic code "${unknown}".${didYouMean(unknown, codes)}`;
  throw new InputError(faultAt(file, [...key, 'severity', unknown], message, 'key'));
}

function faultOf(issue: z.core.$ZodIssue, file: JsonFile, key: JsonKey): Fault {
  const path = issue.path.filter((step) => typeof step !== 'symbol');
  const at = [...key, ...path];
  if (issue.code === 'unrecognized_keys') {
    const [name = ''] = issue.keys;
    const known = keysAt(configSchema, path).filter((candidate) => candidate !== '$schema');
    const hint = didYouMean(name, known) || ` The keys here are ${known.join(', ')}.`;
    return faultAt(file, [...at, name], `Unknown configuration key "${name}".${hint}`, 'key');
  }
  const value = valueAt(file.value, at);
  const field = `"${(path.length > 0 ? path : key).join('.')}"`;
  if (value === undefined) return faultAt(file, at, `${field} is missing.`);
  const hint = issue.code === 'invalid_value' ? didYouMean(String(value), issue.values.map(String)) : '';
  const cause = issue.message.replace(/^Invalid \w+: /, '').replace('expected record', 'expected object');
  return faultAt(file, at, `${field} is not valid: ${cause}.${hint}`);
}

/** The keys that the object at `path` may have. */
function keysAt(schema: z.core.$ZodType | undefined, path: JsonKey): string[] {
  const def = (schema as z.core.$ZodTypes | undefined)?._zod.def;
  const [step, ...rest] = path;
  switch (def?.type) {
    case 'object':
      return step === undefined ? Object.keys(def.shape) : keysAt(def.shape[step], rest);
    case 'array':
      return keysAt(def.element, rest);
    case 'record':
      return keysAt(def.valueType, rest);
    case 'optional':
      return keysAt(def.innerType, path);
    case 'union':
      return def.options.flatMap((option) => keysAt(option, path));
    default:
      return [];
  }
}
