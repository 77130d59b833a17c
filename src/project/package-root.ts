import type { ParsedCommandLine } from 'typescript/sync';
import type { Disk } from './disk.ts';
import { stringsIn, valueAt } from './json-file.ts';
import type { Config, JsonFile } from './model.ts';
import type { Shipped } from './packing/files.ts';

export type ParseTsconfig = (path: string) => ParsedCommandLine;

/** A package's folder, and all that decides what of it ships. */
export interface PackageFolder {
  directory: string;
  manifest?: JsonFile;
  config: Config;
  disk: Disk;
  parseTsconfig: ParseTsconfig;
  /** Files that are checked whether they ship or not. */
  include: readonly string[];
  /** The file or folder inside the package that the user named. */
  focus?: string;
  /** Folders of workspace packages inside this one. Their files are their own. */
  members: readonly string[];
  workspaceRoot?: string;
  /** It was unpacked from a tarball, so all of it ships. */
  isArchive?: boolean;
}

export interface PackageRoot extends PackageFolder {
  shipped: Shipped;
}

export function fieldsOf({ manifest }: PackageFolder): Record<string, unknown> {
  return manifest?.value ?? {};
}

export function isVscodeExtension(pkg: PackageFolder): boolean {
  return typeof valueAt(fieldsOf(pkg), ['engines', 'vscode']) === 'string';
}

/** A private package that offers nothing to import. It is run where it stands, so all of its own code counts. */
export function isApplication(pkg: PackageFolder): boolean {
  const { private: isPrivate, exports, files } = fieldsOf(pkg);
  return isPrivate === true && !exports && !files && pkg.members.length === 0 && !isVscodeExtension(pkg);
}

/** The commands of the scripts that may produce what is published. */
export function buildCommands(pkg: PackageFolder): string[] {
  return stringsIn(fieldsOf(pkg).scripts)
    .filter(([name]) =>
      /build|compile|bundle|transpile|^(?:prepare|prepack|prepublish|vscode:prepublish|dist|tsc)/.test(name),
    )
    .filter(([name]) => !/test|docs?\b|example|demo|site/.test(name))
    .flatMap(([, script]) => script.split(/&&|\|\||[;&|]/));
}
