// Usage: npm run data:browsers. Reads only installed packages and api-changelog/node.json.
import { writeFileSync } from 'node:fs';
import { repositoryPath } from '../node-data/repository.ts';
import { browsersChangelog } from './changelog.ts';

const FILE = 'api-changelog/browsers.json';

// One feature a line, so that a change reads well as a diff.
const { features, ...head } = browsersChangelog();
const lines = (fields: object): string =>
  Object.entries(fields)
    .map(([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value)}`)
    .join(',\n');
writeFileSync(repositoryPath(FILE), `{\n${lines(head)},\n"features":{\n${lines(features)}\n}\n}\n`);
console.log(`Wrote ${FILE}: ${Object.keys(features).length} features`);
