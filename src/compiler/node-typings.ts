import { fileURLToPath } from 'node:url';
import { toPosix } from '../text/paths.ts';

/** The `typeRoots` entry with sdkcheck's own copy of `@types/node`. As a dependency, it would join the user's builds. */
export const BUNDLED_TYPE_ROOT: string = toPosix(fileURLToPath(new URL('../../bundle/vendor/@types', import.meta.url)));
