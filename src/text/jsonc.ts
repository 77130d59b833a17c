import { createRequire } from 'node:module';

/** Loaded on demand: a run with nothing to report needs no position in a JSON file. */
export function jsonc(): typeof import('jsonc-parser') {
  return createRequire(import.meta.url)('jsonc-parser');
}
