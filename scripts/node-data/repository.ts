import { fileURLToPath } from 'node:url';

/** The place of a file of this repository. Scripts run from dist/, where `tsc` copies no data. */
export function repositoryPath(relative: string): string {
  return fileURLToPath(new URL(`../../../${relative}`, import.meta.url));
}
