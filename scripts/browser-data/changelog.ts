import { readFileSync } from 'node:fs';
import { EVERY_BROWSER } from '../../src/sdk/browsers/bands.ts';
import { formatBrowsers } from '../../src/sdk/browsers/ranges.ts';
import { changelogSchema, type ChangelogData, type FeatureData } from '../../src/sdk/changelog-schema.ts';
import { formatVersion } from '../../src/versions/index.ts';
import { repositoryPath } from '../node-data/repository.ts';
import { addArguments } from './arguments.ts';
import { DomTypings } from './dom-typings.ts';
import { addHints } from './hints.ts';
import { addLanguage } from './language.ts';
import { applyMeasurements } from './measured.ts';
import { compat, knownReleases, type Draft, type Drafts } from './support.ts';
import { addWebApis } from './web-apis.ts';

/** What api-changelog/browsers.json holds. Uncorrected, it has MDN's word alone. */
export function browsersChangelog({ isCorrected = true } = {}): ChangelogData {
  const node = JSON.parse(readFileSync(repositoryPath('api-changelog/node.json'), 'utf8')) as ChangelogData;
  const shapes = Object.assign(Object.create(null), node.features) as ChangelogData['features'];
  const typings = new DomTypings();
  const drafts: Drafts = new Map();
  addLanguage(drafts, shapes);
  const callables = addWebApis(drafts, typings);
  if (isCorrected) applyMeasurements(drafts);
  addArguments(drafts, callables, typings);
  addHints(drafts, callables, shapes);

  const entries = [...drafts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([id, draft]) => [id, finish(draft, drafts)]);
  // Parsing also puts the fields of each entry in the schema's order.
  return changelogSchema.parse({
    $schema: '../schemas/changelog.schema.json',
    version: 1,
    sdk: 'browsers',
    credit:
      `Versions from @mdn/browser-compat-data ${compat['__meta'].version}, by MDN contributors (CC0-1.0). ` +
      "Kinds, types and inheritance from TypeScript's DOM typings, by Microsoft (Apache-2.0).",
    releases: knownReleases().map(formatVersion),
    features: Object.fromEntries(entries),
  });
}

function finish({ releases, ...data }: Draft, drafts: Drafts): FeatureData {
  delete data.isPartial;
  const listed = (id: string | undefined): string | undefined => (id !== undefined && drafts.has(id) ? id : undefined);
  return {
    ...data,
    // Without its spaces, the file is a fifth smaller.
    available: EVERY_BROWSER.isSubsetOf(releases)
      ? undefined
      : formatBrowsers(releases).replace(/ (?=[<>])|(?<=[,=<]) /g, ''),
    extends: listed(data.extends),
    type: listed(data.type),
    awaited: listed(data.awaited),
  };
}
