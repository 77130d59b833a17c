import { createSession } from '../../session/index.ts';
import { InputError } from '../../text/input-error.ts';
import type { FrontEnd } from './front-end.ts';
import { sdkcheckFrontEnd } from './sdkcheck-front-end.ts';
import { tscFrontEnd } from './tsc-front-end.ts';

/** The front ends that names stand for. With none: `sdkcheck`, and `tsc` where something is expected of it. */
export function chooseFrontEnds(wanted: readonly (string | FrontEnd)[] = []): FrontEndChoice {
  let session: ReturnType<typeof createSession> | undefined;
  const sdkcheck = sdkcheckFrontEnd((options) => (session ??= createSession()).check(options));
  const close = (): void => session?.close();
  if (wanted.length === 0) return { frontEnds: [sdkcheck], whenExpected: [tscFrontEnd], close };

  const known = [sdkcheck, tscFrontEnd];
  const frontEnds = [...new Set(wanted)].map((choice) => {
    const frontEnd = typeof choice === 'string' ? known.find(({ name }) => name === choice) : choice;
    if (frontEnd) return frontEnd;
    const names = known.map(({ name }) => name).join(', ');
    throw new InputError({ message: `Unknown front end "${choice}". Use one of: ${names}.` });
  });
  return { frontEnds, whenExpected: [], close };
}

export interface FrontEndChoice {
  frontEnds: readonly FrontEnd[];
  whenExpected: readonly FrontEnd[];
  /** Ends the compiler process, if one was started. */
  close(): void;
}
