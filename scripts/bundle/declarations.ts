import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { toPosix } from '../../src/text/paths.ts';

/** The specifier of an import, an export or a `/// <reference path>`. Comments are matched only to be passed over. */
const SPECIFIER = /\/\*[^]*?\*\/|(\bfrom\s+|\bimport\s*\(?|<reference path=)(["'])([^"'\n]+)\2/g;

export interface DeclarationCopy {
  entries: readonly string[];
  /** The declaration file of a package that is to be copied too. */
  resolvePackage(specifier: string): string | undefined;
  destinationOf(file: string): string;
}

/** Copies declaration files with all that they import. The copies refer to each other by relative paths. */
export function copyDeclarations({ entries, resolvePackage, destinationOf }: DeclarationCopy): void {
  const files = new Set(entries);
  for (const file of files) {
    const destination = destinationOf(file);
    const text = readFileSync(file, 'utf8').replace(
      SPECIFIER,
      (match, lead: string | undefined, quote: string, specifier: string) => {
        if (lead === undefined) return match;
        const isReference = lead.startsWith('<');
        const isRelative = isReference || specifier.startsWith('.');
        const target = isRelative ? declarationOf(resolve(dirname(file), specifier)) : resolvePackage(specifier);
        if (target === undefined) return match;
        files.add(target);
        const path = toPosix(relative(dirname(destination), destinationOf(target))).replace(/^(?!\.)/, './');
        return lead + quote + (isReference ? path : path.replace(/\.d\.([cm]?)ts$/, '.$1js')) + quote;
      },
    );
    mkdirSync(dirname(destination), { recursive: true });
    writeFileSync(destination, text);
  }
}

/** `a.d.ts` for `a`, `a.js`, `a.ts` and `a.d.ts`. */
export function declarationOf(path: string): string {
  return path.replace(/(?:(?:\.d)?\.([cm]?)[jt]s)?$/, '.d.$1ts');
}
