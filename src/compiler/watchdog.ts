import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { API } from 'typescript/sync';

/**
 * Keeps the compiler's process from outliving this one. During a request it ignores Ctrl-C and its closed pipe, so a
 * shell kills it when the shell's own stdin closes. Windows does that by itself.
 */
export function watched(api: API): API {
  // The exact pin on `typescript` keeps this true.
  const compiler = (api as unknown as { client: { channel?: { child?: ChildProcess } } }).client.channel?.child;
  if (process.platform === 'win32' || compiler?.pid === undefined) return api;
  const script = `trap '' INT TERM HUP; read -r _; kill -9 ${compiler.pid}`;
  const watchdog = spawn('/bin/sh', ['-c', script], { stdio: ['pipe', 'ignore', 'ignore'] });
  // Where there is no shell, the compiler still ends once it has answered.
  watchdog.on('error', () => undefined).unref();
  (watchdog.stdin as Socket | undefined)?.unref();
  // Its id may then be given to another process.
  compiler.once('exit', () => watchdog.kill('SIGKILL'));
  return api;
}
