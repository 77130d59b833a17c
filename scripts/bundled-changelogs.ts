// Derives the changelogs that ship with sdkcheck, or only those named: `npm run data:sdks -- react`.
import { fileURLToPath } from 'node:url';
import { deriveChangelog } from '../src/derive/index.ts';

const BUNDLED = [
  // @types/vscode 1.14.0 was published with the API of a much later release.
  { name: 'vscode', from: '1.15' },
  { name: 'react', from: '16.8' },
  { name: 'react-dom', from: '16.8' },
];

const cwd = fileURLToPath(new URL('../..', import.meta.url));
const named = process.argv.slice(2);
const unknown = named.filter((name) => !BUNDLED.some((sdk) => sdk.name === name));
if (unknown.length > 0) {
  console.error(`Not a bundled SDK: ${unknown.join(', ')}`);
  process.exit(2);
}

for (const sdk of BUNDLED.filter(({ name }) => named.length === 0 || named.includes(name))) {
  const { file, releases, features } = await deriveChangelog({ ...sdk, cwd, onProgress: console.error });
  console.log(`${file}: ${features} features from ${releases.length} minor releases`);
}
