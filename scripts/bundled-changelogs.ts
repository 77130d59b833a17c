// Makes the changelogs that ship with sdkcheck, or only those named: `npm run data:sdks -- react`.
import { readFileSync } from 'node:fs';
import { writeChangelog } from '../src/derive/changelog-file.ts';
import { deriveChangelog } from '../src/derive/index.ts';
import { flatName } from '../src/project/package-names.ts';
import type { ChangelogData } from '../src/sdk/changelog-schema.ts';
import { repositoryPath } from './node-data/repository.ts';
import { measuredChangelog, PEERS } from './peer-data/index.ts';

const fileOf = (name: string): string => repositoryPath(`api-changelog/${flatName(name)}.json`);

/** The typings of 1.90 have these APIs, but the release notes of 1.91 say that only Insiders had them until then. */
const INSIDERS_ONLY = {
  id: /^vscode\.(chat|lm|Chat|LanguageModel)|languageModel/,
  declared: '>=1.90.0',
  stable: '>=1.91.0',
};

/** VS Code cannot be loaded from npm, so its typings are all there is. */
async function vscodeChangelog(): Promise<ChangelogData> {
  // @types/vscode 1.14.0 was published with the API of a much later release.
  const options = { name: 'vscode', from: '1.15', cwd: repositoryPath('.'), onProgress: console.error };
  const changelog = JSON.parse(readFileSync((await deriveChangelog(options)).file, 'utf8')) as ChangelogData;
  for (const [id, feature] of Object.entries(changelog.features)) {
    if (!INSIDERS_ONLY.id.test(id) || feature.available !== INSIDERS_ONLY.declared) continue;
    Object.assign(feature, { available: INSIDERS_ONLY.stable, evidence: ['typings', 'docs'] });
  }
  return changelog;
}

const makers = new Map([
  ['vscode', vscodeChangelog],
  ...PEERS.map((peer) => [peer.name, () => measuredChangelog(peer)] as const),
]);
const named = process.argv.slice(2);
const unknown = named.filter((name) => !makers.has(name));
if (unknown.length > 0) {
  console.error(`Not a bundled SDK: ${unknown.join(', ')}`);
  process.exit(2);
}

for (const [name, make] of makers) {
  if (named.length > 0 && !named.includes(name)) continue;
  const changelog = await make();
  await writeChangelog(fileOf(name), changelog);
  const { features, releases } = changelog;
  console.log(`${name}: ${Object.keys(features).length} features, ${releases[0]} to ${releases.at(-1)}`);
}
