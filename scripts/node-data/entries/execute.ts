import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { repositoryPath } from '../repository.ts';
import type { Probe } from './entry.ts';

const HARNESS = repositoryPath('scripts/node-data/entries/harness.cjs');
const TIME_LIMIT_MS = 15_000;

/** Whether `probe` passes on that executable, with no flag. A probe that hangs or cannot be read throws instead. */
export function passes(probe: Probe, executable: string, timeLimit: number = TIME_LIMIT_MS): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-probe-'));
  try {
    const args = typeof probe === 'string' ? [HARNESS, probe] : [writeFiles(folder, probe)];
    const { error, stdout } = spawnSync(executable, args, {
      cwd: folder,
      // NODE_OPTIONS would be a flag, and a proxy would take requests off loopback.
      env: { PATH: process.env['PATH'] },
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
      timeout: timeLimit,
      killSignal: 'SIGKILL',
    });
    if (error) throw new Error(`no answer from ${executable}: ${error.message}`);
    if (stdout.startsWith('unparsed')) throw new Error(`${stdout}, on ${executable}`);
    return stdout.trim() === 'true';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Returns the path of the first file. */
function writeFiles(folder: string, files: Record<string, string>): string {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return Object.keys(files)[0] ?? '';
}
