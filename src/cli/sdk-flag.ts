import { InputError } from '../text/input-error.ts';
import type { Given } from './command.ts';

/** Reads the values of `--sdk`. */
export function sdkRanges(given: Given): Record<string, string> {
  return Object.fromEntries(
    given.values('sdk').map((text) => {
      const [, name, range] = /^([^\s<=>]+)=(.*\S.*)$/.exec(text) ?? [];
      if (name && range) return [name, range.trim()];
      throw new InputError({ message: `--sdk takes NAME=RANGE, as in --sdk "node=>=18", not "${text}".` });
    }),
  );
}
