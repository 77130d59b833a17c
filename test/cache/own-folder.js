// Loaded before every test file, so that no test, and no process that one starts, writes to the user's cache.
import { tmpdir } from 'node:os';
import { join } from 'node:path';

delete process.env.SDKCHECK_CACHE;
process.env.XDG_CACHE_HOME = join(tmpdir(), 'sdkcheck-test-cache');
