// A store on disk for results that can be computed again, by a key that names their inputs.
// It knows nothing of what it holds, and it never fails: whatever goes wrong is a miss.
export { contentHash } from './hash.ts';
export { DiskStore, type Store } from './store.ts';
