// Versions, sets of releases, and ranges to and from them. It knows no particular SDK.
export type { ConstraintForm } from './constraint.ts';
export { semverNotation, type Notation } from './notation.ts';
export { formatRange, parseRange } from './range.ts';
export { ReleaseSet } from './release-set.ts';
export { formatVersion, makeVersion, parseVersion, versionParts, type Version } from './version.ts';
