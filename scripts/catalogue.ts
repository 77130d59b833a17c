// Generates the typed messages, the text of `sdkcheck explain` and docs/diagnostics.md from rules/messages.yaml.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { renderCatalogue } from './catalogue-render.ts';
import { parseCatalogue } from './catalogue-schema.ts';

// This runs from dist/scripts.
const root = new URL('../../', import.meta.url);
const catalogue = parseCatalogue(readFileSync(new URL('rules/messages.yaml', root), 'utf8'));
for (const [path, text] of Object.entries(renderCatalogue(catalogue))) {
  const file = new URL(path, root);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, text);
}
