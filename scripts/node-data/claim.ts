import type { ReleaseSet } from '../../src/versions/index.ts';

/** What a written source says of one API. That there is a claim at all makes the API public. */
export interface Claim {
  source: 'tag' | 'typings' | 'docs' | 'compat';
  since?: ReleaseSet | undefined;
  deprecated?: ReleaseSet | undefined;
  experimental?: ReleaseSet | undefined;
}
