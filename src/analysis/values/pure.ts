import { parseRange, parseVersion, versionParts, type ReleaseSet } from '../../versions/index.ts';
import type { Constant } from './value.ts';

type Pure = (...values: Constant[]) => Constant;

/** The functions that version tests go through, by API path. */
export const PURE_FUNCTIONS = new Map<string, Pure>([
  ['Number', (value) => Number(value)],
  ['String', (value) => String(value)],
  ['parseInt', (text, radix) => parseInt(String(text), Number(radix))],
  ['Number.parseInt', (text, radix) => parseInt(String(text), Number(radix))],
  ['parseFloat', (text) => parseFloat(String(text))],
  ['Number.parseFloat', (text) => parseFloat(String(text))],
  ['isNaN', (value) => Number.isNaN(Number(value))],
  ['Number.isNaN', (value) => Number.isNaN(value)],
  ['Number.isFinite', (value) => Number.isFinite(value)],
  ['Math.floor', (value) => Math.floor(Number(value))],
  ['Math.trunc', (value) => Math.trunc(Number(value))],
]);

const PURE_METHODS = new Set(
  `split slice substring substr replace replaceAll match startsWith endsWith indexOf includes charAt at trim toString
   localeCompare padStart join concat exec test shift`.split(/\s+/),
);

/** A method of strings, arrays or regular expressions, as a function of its receiver and arguments. */
export function pureMethod(name: string): Pure | undefined {
  if (!PURE_METHODS.has(name)) return undefined;
  return (receiver, ...values) => {
    // A copy, since `shift` and a global regular expression change their receiver.
    const copy = Array.isArray(receiver) ? [...receiver] : receiver instanceof RegExp ? new RegExp(receiver) : receiver;
    if (name === 'padStart' && Number(values[0]) > 100) throw new RangeError('too long');
    return ((copy as unknown as Record<string, Pure>)[name] as Pure).apply(copy, values);
  };
}

/** The functions of `semver` and its like. They go by name, as they are as often bundled as imported. */
export const VERSION_FUNCTIONS = new Map<string, Pure>([
  ['satisfies', (version, range) => rangeOf(String(range)).has(read(version))],
  ['gte', (a, b) => read(a) >= read(b)],
  ['gt', (a, b) => read(a) > read(b)],
  ['lte', (a, b) => read(a) <= read(b)],
  ['lt', (a, b) => read(a) < read(b)],
  ['eq', (a, b) => read(a) === read(b)],
  ['neq', (a, b) => read(a) !== read(b)],
  ['compare', compare],
  ['compareVersions', compare],
  ['major', (version) => versionParts(read(version))[0]],
  ['minor', (version) => versionParts(read(version))[1]],
  ['patch', (version) => versionParts(read(version))[2]],
  ['clean', (version) => versionParts(read(version)).join('.')],
  ['valid', (version) => versionParts(read(version)).join('.')],
  ['coerce', parsed],
  ['parse', parsed],
  ['SemVer', parsed],
]);

function compare(a: Constant, b: Constant, operator?: Constant): Constant {
  const order = Math.sign(read(a) - read(b));
  if (typeof operator !== 'string') return order;
  return operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
}

function parsed(version: Constant): Constant {
  const [major, minor, patch] = versionParts(read(version));
  return { major, minor, patch, version: `${major}.${minor}.${patch}` };
}

function read(value: Constant): number {
  const text = typeof value === 'object' && value !== null && 'version' in value ? value.version : value;
  const version = typeof text === 'string' ? parseVersion(text) : undefined;
  if (version === undefined) throw new TypeError('not a version');
  return version;
}

function rangeOf(text: string): ReleaseSet {
  const set = parseRange(text, { loose: true });
  if (!set) throw new TypeError('not a range');
  return set;
}
