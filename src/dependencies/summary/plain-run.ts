import type { Sdk } from '../../sdk/sdk.ts';

/** Variables of the environment that are set for every process, to values that nobody knows. */
const ALWAYS_SET = /^(?:PATH|HOME|USER|LOGNAME|SHELL|TERM|PWD|LANG|LC_\w+|TMPDIR|npm_\w+)$/;

/** Values by API path. Any other variable of the environment is there too, as `undefined`. */
class PlainValues extends Map<string, string | undefined> {
  override has(path: string): boolean {
    const [, variable] = /^process\.env\.([A-Z_][A-Z_\d]*)$/.exec(path) ?? [];
    return super.has(path) || (variable !== undefined && !ALWAYS_SET.test(variable));
  }
}

/**
 * Node.js as it runs on Linux with no special variable set. A dependency that fails so is broken, whatever it does
 * otherwise. Left unknown, these values would hide both branches of `if (process.env.NODE_ENV === 'production')`.
 */
export function inPlainRun(sdk: Sdk): Sdk {
  return { ...sdk, fixedValues: new PlainValues([...sdk.fixedValues, ['process.platform', 'linux']]) };
}
