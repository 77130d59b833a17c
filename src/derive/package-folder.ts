import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../text/input-error.ts';

/** The fields of a published package.json that derivation reads. */
export interface Manifest {
  name?: unknown;
  version?: unknown;
  type?: unknown;
  main?: unknown;
  types?: unknown;
  typings?: unknown;
  exports?: unknown;
  dependencies?: Record<string, string>;
}

export const TYPINGS = /\.d\.[cm]?ts$/;
const CODE = /\.[cm]?js$/;
/** In order of preference. Bundlers' conditions and those for older compilers (`types@<=5.0`) are left out. */
const CONDITIONS = ['types', 'node', 'import', 'require', 'default'];
/** Typings of unreleased channels, copies for older compilers or majors, and tests. */
const NO_ENTRY = /(?:^|\/)(?:canary|experimental|next)$|^(?:ts\d[\d.]*|v\d+)\/|(?:^|\/)(?:tests?|__tests__)\//;

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    return { ...(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Manifest) };
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError({ file, message: missing ? 'no such file' : (error as Error).message });
  }
}

export function isPackageName(name: string): boolean {
  return /^(?:@\w[\w.-]*\/)?\w[\w.-]*$/.test(name);
}

/** `@scope/name` as `scope__name`, the spelling of both `@types` and changelog files. */
export function flatName(name: string): string {
  return name.replace(/^@(.+)\//, '$1__');
}

export function typingsPackage(name: string): string {
  return `@types/${flatName(name)}`;
}

/** The declaration file of each subpath, such as `.` or `./client`, the main one first. */
export function typingsEntries(folder: string): Map<string, string> {
  const manifest = readManifest(folder);
  const exported = exportsOf(manifest);
  const entries = new Map<string, string>();
  const add = (subpath: string, targets: unknown[]): void => {
    const file = firstFile(folder, targets.flatMap(typingsCandidates));
    if (file && !entries.has(subpath) && !NO_ENTRY.test(subpath.slice(2))) entries.set(subpath, file);
  };
  add('.', [...targetsOf(exported?.['.']), manifest.types, manifest.typings, manifest.main, 'index']);
  for (const [subpath, target] of Object.entries(exported ?? {})) {
    if (!subpath.includes('*')) add(subpath, targetsOf(target));
  }
  // Deeper files are mostly a build's internals, which nobody promised to keep.
  for (const file of exported ? [] : typingsFiles(folder)) {
    const subpath = file.replace(TYPINGS, '').replace(/\/index$/, '');
    if (!subpath.includes('/') && join(folder, file) !== entries.get('.')) add(`./${subpath}`, [file]);
  }
  return entries;
}

/** The files that loading a subpath may run, under any condition: its user may be on any platform. */
export function codeEntries(folder: string, manifest: Manifest, subpath: string): string[] {
  const exported = exportsOf(manifest);
  const legacy = subpath === '.' ? [manifest.main ?? 'index'] : [subpath];
  const targets = exported ? everyTarget(exported[subpath] ?? matchPattern(exported, subpath)) : legacy;
  return targets.flatMap((target) => firstFile(folder, codeCandidates(target)) ?? []);
}

export function resolveCode(folder: string, specifier: string): string | undefined {
  return firstFile(folder, codeCandidates(specifier));
}

/** POSIX paths relative to `folder`, sorted. */
export function typingsFiles(folder: string): string[] {
  return filesIn(folder, '').filter((file) => TYPINGS.test(file));
}

export function codeFiles(folder: string): string[] {
  return filesIn(folder, '').filter((file) => CODE.test(file));
}

function filesIn(folder: string, prefix: string): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((entry) => (entry.isDirectory() ? filesIn(folder, `${prefix}${entry.name}/`) : prefix + entry.name))
    .sort();
}

function exportsOf({ exports }: Manifest): Record<string, unknown> | undefined {
  if (!exports) return undefined;
  const bySubpath = typeof exports === 'object' && Object.keys(exports).some((key) => key.startsWith('.'));
  return bySubpath ? (exports as Record<string, unknown>) : { '.': exports };
}

function matchPattern(exported: Record<string, unknown>, subpath: string): string[] {
  return Object.entries(exported).flatMap(([pattern, target]) => {
    const [before = '', after] = pattern.split('*');
    if (after === undefined || !subpath.startsWith(before) || !subpath.endsWith(after)) return [];
    const matched = subpath.slice(before.length, subpath.length - after.length);
    return everyTarget(target).map((file) => file.replaceAll('*', matched));
  });
}

function targetsOf(target: unknown): string[] {
  if (typeof target === 'string') return [target];
  if (Array.isArray(target)) return target.flatMap(targetsOf);
  return target ? CONDITIONS.flatMap((name) => targetsOf((target as Record<string, unknown>)[name])) : [];
}

function everyTarget(target: unknown): string[] {
  return typeof target === 'string' ? [target] : Object.values(target ?? {}).flatMap(everyTarget);
}

function typingsCandidates(target: unknown): string[] {
  if (typeof target !== 'string') return [];
  if (TYPINGS.test(target)) return [target];
  return CODE.test(target) ? [target.replace(/\.([cm]?)js$/, '.d.$1ts')] : [`${target}.d.ts`, `${target}/index.d.ts`];
}

function codeCandidates(target: unknown): string[] {
  if (typeof target !== 'string') return [];
  return [...(CODE.test(target) ? [target] : []), `${target}.js`, `${target}/index.js`];
}

function firstFile(folder: string, candidates: string[]): string | undefined {
  return candidates.map((file) => join(folder, file)).find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
