import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { repositoryPath } from './repository.ts';

/** Asked for by name, as `builtinModules` is recent and long left out the modules that need the prefix. */
const MODULES = `
  assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events
  fs http http2 https inspector module net os path perf_hooks process punycode querystring readline repl sea sqlite
  stream string_decoder test timers tls trace_events tty url util v8 vm wasi worker_threads zlib sys fs/promises
  test/reporters`
  .trim()
  .split(/\s+/);

/** The facts that an executable of Node.js reports about itself, run with no flag and an empty environment. */
export function reflect(executable: string): Set<string> {
  const scratch = mkdtempSync(join(tmpdir(), 'sdkcheck-reflect-'));
  const output = join(scratch, 'facts');
  try {
    execFileSync(executable, [repositoryPath('scripts/node-data/reflection/reflect.cjs'), output, ...MODULES], {
      cwd: scratch,
      env: { PATH: process.env['PATH'] },
      stdio: ['ignore', 'ignore', 'pipe'],
      timeout: 120_000,
    });
    return new Set(readFileSync(output, 'utf8').split('\n'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
