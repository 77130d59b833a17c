import { createRequire } from 'node:module';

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

/**
 * Tunes V8 for one check, or undoes that. While it is tuned, compiled code that was stored under other flags is refused,
 * also that of the built-in modules.
 */
export function tuneOptimizer(isOn: boolean): void {
  if (!APPLIES) return;
  const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  for (const [flag, values] of Object.entries(FLAGS)) v8.setFlagsFromString(`--${flag}=${values[isOn ? 1 : 0]}`);
}
