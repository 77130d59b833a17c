// The public API of `sdkcheck`. Everything exported here is a promise to users; all else is internal.
export { check } from './session/result-cache.ts';
export { createSession, type Session } from './session/index.ts';
export type * from './findings/result.ts';
export type { Severity } from './project/index.ts';
export * from './rule/index.ts';
export { InputError, type Fault } from './text/input-error.ts';
