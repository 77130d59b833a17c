import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { DiskStore, type Store } from '../cache/index.ts';

/** Where sdkcheck keeps things between runs. */
export function cacheFolder(): string {
  const { SDKCHECK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return resolve(SDKCHECK_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'sdkcheck'));
}

/** The store of results and of the summaries of dependencies. */
export function sharedStore(): Store {
  return new DiskStore(join(cacheFolder(), 'store'));
}
