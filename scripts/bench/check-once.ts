// Checks the package in the working directory through the built library. With `off`, its dependencies' code is left out.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type * as Library from '../../src/index.ts';
import { repositoryPath } from '../node-data/repository.ts';

const { check } = (await import(pathToFileURL(repositoryPath('dist/bundle/js/index.js')).href)) as typeof Library;
const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as object;
// Both ways have a configuration, as reading one takes time.
const sdkcheck = { severity: { sdk_version_dependency: process.argv[2] === 'off' ? 'off' : 'error' } };
// A manifest that differs in each run misses the cache of whole results, so that only summaries are found again.
await check({ overlay: { 'package.json': JSON.stringify({ ...manifest, sdkcheck, run: process.pid }) } });
