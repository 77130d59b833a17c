// Usage: npm run data:browsers:measure. Runs real releases of Chromium, and records where they disagree with MDN.
import { writeFileSync } from 'node:fs';
import { Changelog } from '../../src/sdk/changelog.ts';
import { browsersChangelog } from './changelog.ts';
import { evaluateIn } from './chromium.ts';
import { chromeRelease, MEASURED_FILE } from './measured.ts';
import { presenceExpression, sweepUses } from './uses.ts';

/** The releases of the sweep are left out, so that it tests the data and does not repeat it. */
const RELEASES = [92, 103, 109, 131, 153];

const uses = sweepUses(new Changelog(browsersChangelog({ isCorrected: false })));
const answers = new Map<number, boolean[]>();
for (const major of RELEASES) answers.set(major, (await evaluateIn(major, presenceExpression(uses))) as boolean[]);

const presentIn = new Map(
  uses.map(({ feature }, i) => [feature.id, RELEASES.filter((major) => answers.get(major)?.[i])]),
);
const lines = uses.flatMap(({ feature: { id, available } }) => {
  const present = presentIn.get(id) ?? [];
  // Instances may be older than the name of their class, and without that name their members could not be asked for.
  const askable = (id.includes('.') && presentIn.get(id.slice(0, id.indexOf('.')))) || RELEASES;
  const disagrees = askable.some((major) => present.includes(major) !== available.has(chromeRelease(major)));
  return disagrees && present.length > 0 ? [`${JSON.stringify(id)}:${JSON.stringify(present)}`] : [];
});
writeFileSync(MEASURED_FILE, `{\n"releases":${JSON.stringify(RELEASES)},\n"present":{\n${lines.join(',\n')}\n}\n}\n`);
console.log(`${lines.length} of ${uses.length} APIs differ from MDN's data`);
