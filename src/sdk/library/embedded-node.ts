import { formatRange, formatVersion, parseVersion, ReleaseSet, type Version } from '../../versions/index.ts';
import { Changelog } from '../changelog.ts';
import type { FeatureData } from '../changelog-schema.ts';
import { engineOf } from '../node/engine.ts';
import type { Sdk } from '../sdk.ts';
import conventions from './conventions.json' with { type: 'json' };
import embedded from './embedded-node.json' with { type: 'json' };
import { titleOf } from './index.ts';

/** By host, each release where its runtime changed: the version of Node.js, then that of V8 if it brings its own. */
const HOSTS = new Map<string, Record<string, string>>(Object.entries(embedded));
const RANGES = ['available', 'importable', 'readonly', 'deprecated', 'experimental'] as const;
const OF_THE_LANGUAGE = new RegExp(`^(${conventions.languageRoots.join('|')})(?![\\w/])`);

interface Row {
  /** The first release of the host with this runtime. */
  start: Version;
  node: Version;
  /** The release of Node.js that has the same JavaScript. */
  language: Version;
}

export function embedsNode(host: string): boolean {
  return HOSTS.has(host);
}

/** Node.js as a host embeds it: the same features, dated in the versions of the host. */
export function embeddedNodeSdk(host: string, node: Sdk): Sdk {
  const rows = rowsOf(host, node.changelog);
  const nodeAt = (release: Version): Version => (rows.findLast(({ start }) => start <= release) as Row).node;
  const versionValues = Object.entries(node.versionValues).map(
    ([path, spell]) => [path, (release: Version) => spell(nodeAt(release))] as const,
  );
  const ownVersion = host === 'electron' ? 'process.versions.electron' : `${host}.version`;
  return {
    ...node,
    host,
    title: titleOf(host),
    changelog: redated(node.changelog, rows),
    listsEveryRelease: false,
    versionValues: { ...Object.fromEntries(versionValues), [ownVersion]: formatVersion },
    fixedValues: new Map([...node.fixedValues].filter(([path]) => !conventions.setByElectron.includes(path))),
  };
}

function rowsOf(host: string, { releases }: Changelog): Row[] {
  return Object.entries(HOSTS.get(host) ?? {}).map(([start, runtime], i) => {
    const [node = 0, v8] = runtime.split(' ').map((text) => parseVersion(text) as Version);
    const language = v8 === undefined ? node : Math.max(node, nearestInV8(v8, releases));
    // The oldest row stands for all before it.
    return { start: i === 0 ? 0 : (parseVersion(start) as Version), node, language };
  });
}

/** The first release of Node.js whose V8 is nearest to a given one. V8 counts as Chromium does: 11.4 is 114. */
function nearestInV8(v8: Version, releases: readonly Version[]): Version {
  const milestone = (text: string): number => Number(text.split('.', 2).join(''));
  const distance = (release: Version): number =>
    Math.abs(milestone(engineOf(release).v8) - milestone(formatVersion(v8)));
  const majors = releases.filter((release) => formatVersion(release).endsWith('.0'));
  return majors.reduce((best, release) => (distance(release) < distance(best) ? release : best));
}

function redated(changelog: Changelog, rows: readonly Row[]): Changelog {
  const starts = rows.map(({ start }) => start);
  const translated = new Map<string, string>();
  const translate = (range: string, by: 'node' | 'language'): string => {
    if (!translated.has(by + range)) {
      const set = changelog.range(range);
      const hosts = ReleaseSet.where(starts, (start) => set.has((rows[starts.indexOf(start)] as Row)[by]));
      translated.set(by + range, formatRange(hosts));
    }
    return translated.get(by + range) as string;
  };
  const features: Record<string, FeatureData> = {};
  for (const { id, data } of changelog.features()) {
    const by = OF_THE_LANGUAGE.test(id) ? 'language' : 'node';
    const copy = (features[id] = { ...data });
    for (const field of RANGES) if (data[field] !== undefined) copy[field] = translate(data[field], by);
  }
  return new Changelog({ ...changelog.data, releases: starts.slice(1).map(formatVersion), features });
}
