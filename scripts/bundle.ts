// Joins the compiled modules into a few files. Loading hundreds of small ones takes longer than checking a small package.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { repositoryPath } from './node-data/repository.ts';

// As deep as the modules under dist/src are, since some find files of the package from their own place.
const outdir = repositoryPath('dist/bundle/js');
rmSync(outdir, { recursive: true, force: true });

const ENTRIES = {
  cli: 'cli/main',
  index: 'index',
  testing: 'testing/index',
  eslint: 'eslint/index',
  worker: 'eslint/worker',
};
await build({
  entryPoints: Object.entries(ENTRIES).map(([out, path]) => ({ out, in: repositoryPath(`dist/src/${path}.js`) })),
  outdir,
  bundle: true,
  // The entries share their chunks, so that a user's rule and the command line have the same classes.
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
});
