import { InputError } from '../text/input-error.ts';

export interface DeriveOptions {
  /** The package, such as `react` or `@scope/name`. */
  name: string;
  /** The oldest release to read. Default: the oldest that has typings. */
  from?: string;
  /** Unpacked releases to read instead of asking npm, each with a package.json that gives its version. */
  folders?: readonly string[];
  /** The project: npm runs here, and relative paths start here. */
  cwd: string;
  /** The file to write. Default: `api-changelog/<name>.json`. */
  output?: string;
  /** Gets one line for each step. */
  onProgress?: (message: string) => void;
}

export interface DeriveResult {
  /** The absolute path of the changelog. */
  file: string;
  /** The minor releases that were read, ascending. */
  releases: string[];
  /** How many features it lists. */
  features: number;
}

/** Writes the API changelog of a package, from the typings of each of its minor releases. */
export async function deriveChangelog({ name }: DeriveOptions): Promise<DeriveResult> {
  throw new InputError({ message: `cannot derive a changelog for ${name} yet` });
}
