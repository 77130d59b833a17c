import { createRequire } from 'node:module';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { cachedCheck } from '../session/result-cache.ts';

/**
 * A check is over before most optimized code pays for itself, and V8 compiles it on threads that take the cores from the
 * check and the compiler. So it is told to optimize later and to inline less. The first value of each flag is V8's own.
 */
const FLAGS = {
  'interrupt-budget': [67_584, 200_000],
  'max-inlined-bytecode-size': [460, 100],
  'max-inlined-bytecode-size-cumulative': [920, 200],
} as const;

/** V8 complains of a flag that it does not know. These are those of Node.js 20, which has no quicker optimizer. */
const APPLIES = process.versions.v8.startsWith('11.3.');

/** `check`, with V8 tuned for as long as there is work to do. */
export async function tunedCheck(options: CheckOptions): Promise<CheckResult> {
  let isTuned = false;
  try {
    return await cachedCheck(options, () => APPLIES && setFlags((isTuned = true)));
  } finally {
    if (isTuned) setFlags(false);
  }
}

/** Under other flags V8 refuses stored code, also that of built-in modules. So those load first, and the flags go back. */
function setFlags(areTuned: boolean): void {
  const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  for (const [flag, values] of Object.entries(FLAGS)) v8.setFlagsFromString(`--${flag}=${values[areTuned ? 1 : 0]}`);
}
