// Usage: npm run data. Reads only committed results and installed packages.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { jsonSchemaText, nodeChangelogText } from './changelog.ts';
import { repositoryPath } from './repository.ts';

const outputs = { 'api-changelog/node.json': nodeChangelogText(), 'schemas/changelog.schema.json': jsonSchemaText() };
for (const [file, text] of Object.entries(outputs)) {
  mkdirSync(dirname(repositoryPath(file)), { recursive: true });
  writeFileSync(repositoryPath(file), text);
  console.log(`Wrote ${file}`);
}
