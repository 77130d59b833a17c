import type { FeatureData } from '../../../src/sdk/changelog-schema.ts';

/** What is known of a feature beyond reflection. With a `probe`, the binaries decide where it is `available`. */
export interface Entry extends Omit<Partial<FeatureData>, 'evidence'> {
  probe?: Probe;
  /** The documented releases of its change. They place a boundary that falls on a release with no binary. */
  documented?: string[];
  /** No release passes the probe yet. Of any other probe, that would show it to be broken. */
  unreleased?: true;
}

export type Entries = Record<string, Entry>;

/** A script for harness.cjs, or files by path, of which the first is run and must print `true`. */
export type Probe = string | Record<string, string>;
