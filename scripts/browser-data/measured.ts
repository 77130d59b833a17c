import { readFileSync } from 'node:fs';
import { browserNamed, releaseOf, type Browser } from '../../src/sdk/browsers/bands.ts';
import { ReleaseSet, type Version } from '../../src/versions/index.ts';
import { repositoryPath } from '../node-data/repository.ts';
import type { Drafts } from './support.ts';

/** Where real releases of Chromium disagree with MDN: for each such API, the releases among `releases` that have it. */
export interface Measured {
  releases: number[];
  present: Record<string, number[]>;
}

export const MEASURED_FILE = repositoryPath('scripts/browser-data/measured.generated.json');

const CHROME = browserNamed('chrome') as Browser;
export const chromeRelease = (major: number): Version => releaseOf(CHROME, String(major));

/**
 * Corrects Chrome's releases where an API came earlier or later than MDN says. Only an API that stayed once it came is
 * corrected: one that comes and goes depends on the page or on the system, as `SharedArrayBuffer` does.
 */
export function applyMeasurements(drafts: Drafts): void {
  const { releases, present } = JSON.parse(readFileSync(MEASURED_FILE, 'utf8')) as Measured;
  for (const [id, majors] of Object.entries(present)) {
    const draft = drafts.get(id);
    const [first] = majors;
    if (!draft || first === undefined || releases.some((major) => major > first && !majors.includes(major))) continue;
    // That a name is there does not show that a partial implementation works.
    if (draft.isPartial) continue;
    const lastWithout = releases.findLast((major) => major < first);
    const before = lastWithout === undefined ? CHROME.start : chromeRelease(lastWithout + 1);
    draft.releases = draft.releases.minus(ReleaseSet.between(CHROME.start, before));
    draft.releases = draft.releases.union(ReleaseSet.between(chromeRelease(first), CHROME.end));
    draft.evidence = ['compat', 'probed'];
  }
}
