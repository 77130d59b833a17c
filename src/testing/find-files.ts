import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../text/input-error.ts';
import { relativePath, toPosix } from '../text/paths.ts';
import { codeExtension } from './sources.ts';

/** The absolute paths that files, folders and globs stand for, each once. One that gives no file is an error. */
export async function findFiles(patterns: readonly string[], cwd: string): Promise<string[]> {
  if (patterns.length === 0) throw new InputError({ message: 'Name the expectation files to run.' });
  const found = new Set<string>();
  for (const pattern of patterns) {
    const files = await expand(pattern, cwd);
    if (files.length === 0) throw new InputError({ file: pattern, message: 'No expectation file matches this.' });
    for (const file of files) found.add(file);
  }
  return [...found];
}

async function expand(pattern: string, cwd: string): Promise<string[]> {
  const path = resolve(cwd, pattern);
  const kind = kindOf(path);
  if (kind) return kind === 'folder' ? filesUnder(path).filter((file) => codeExtension.test(file)) : [path];

  const { default: picomatch } = await import('picomatch');
  const { base, glob } = picomatch.scan(toPosix(pattern));
  const folder = resolve(cwd, base);
  if (!glob || kindOf(folder) !== 'folder') return [];
  const matches = picomatch(glob);
  return filesUnder(folder).filter((file) => matches(relativePath(folder, file)));
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    // A glob is not even a valid path on Windows.
    return undefined;
  }
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesUnder(path);
      return kindOf(path) === 'file' ? [path] : [];
    });
}
