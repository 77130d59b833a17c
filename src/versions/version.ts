/** A release as one number, so that releases order and compare with `<`. A pre-release counts as its release. */
export type Version = number;

const MINOR = 1e6;
const MAJOR = 1e11;

/** Parts beyond what the encoding holds are clamped, which keeps their order against every real release. */
export function makeVersion(major: number, minor = 0, patch = 0): Version {
  return Math.min(major, 89_999) * MAJOR + Math.min(minor, 99_998) * MINOR + Math.min(patch, 999_998);
}

/** Reads `18`, `2.1`, `v2.1.0` or `3.0.0-beta.1`. */
export function parseVersion(text: string): Version | undefined {
  const parts = /^v?(\d+)(?:\.(\d+)(?:\.(\d+))?)?(?:[-+][\w.+-]+)?$/.exec(text);
  return parts ? makeVersion(Number(parts[1]), Number(parts[2] ?? 0), Number(parts[3] ?? 0)) : undefined;
}

export function versionParts(version: Version): [major: number, minor: number, patch: number] {
  return [Math.floor(version / MAJOR), Math.floor((version % MAJOR) / MINOR), version % MINOR];
}

export function formatVersion(version: Version): string {
  return versionParts(version).join('.');
}
