import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import test from 'ava';
import { create } from 'tar';
import { binaryFor } from '../../dist/scripts/node-data/binaries.js';
import { bin, execute, folder } from '../cli/run.js';

export const OLD = '12.22.12';
export const RUNNING = process.versions.node;
/** A range of just two releases, one of which lacks most modern features. */
export const BOTH = `${OLD} || ${RUNNING}`;
export const withBinaries = process.platform === 'linux' && process.arch === 'x64' ? test : test.skip;

/** A home of its own, in which nvm has installed `installed` and npm knows only a registry on loopback. */
export async function machine(t, installed = OLD) {
  const home = folder(t);
  const nvm = join(home, `.nvm/versions/node/v${installed}/bin`);
  const [temporary, cache] = [join(home, 'tmp'), join(home, 'cache')];
  for (const path of [nvm, temporary]) mkdirSync(path, { recursive: true });
  symlinkSync(binaryFor(installed), join(nvm, 'node'));

  const served = new Map();
  const server = createServer((request, response) => {
    const body = served.get(decodeURIComponent(request.url));
    response.writeHead(body ? 200 : 404).end(Buffer.isBuffer(body) ? body : JSON.stringify(body ?? {}));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const registry = `http://127.0.0.1:${server.address().port}`;

  const env = {
    PATH: process.env.PATH,
    HOME: home,
    TMPDIR: temporary,
    SDKCHECK_CACHE: cache,
    NODE_DISABLE_COMPILE_CACHE: '1',
    npm_config_registry: registry,
    npm_config_globalconfig: join(home, 'no-npmrc'),
    npm_config_fetch_retries: '0',
  };
  const run = (cwd, ...args) => execute(process.execPath, [bin, 'verify', ...args], { cwd, env });
  return {
    env,
    temporary,
    cache,
    run,
    /** The exit status and the JSON report, with the fields of its first package. */
    async json(cwd, ...args) {
      const { status, stdout, stderr } = await run(cwd, '--format=json', ...args);
      t.not(stdout, '', stderr);
      const report = JSON.parse(stdout);
      return { exit: status, stderr, ...report, ...report.packages[0] };
    },
    /** Serves a release. `content` is its files or its tarball, and `checksumOf` what the registry says it is. */
    publish(manifest, content, checksumOf) {
      const { name, version } = manifest;
      const bytes = Buffer.isBuffer(content) ? content : tarball(t, { 'package.json': manifest, ...content });
      const integrity = `sha512-${createHash('sha512')
        .update(checksumOf ?? bytes)
        .digest('base64')}`;
      const path = `/${name}/-/${version}.tgz`;
      const release = { ...manifest, dist: { tarball: registry + path, integrity } };
      const versions = { ...served.get(`/${name}`)?.versions, [version]: release };
      served.set(path, bytes).set(`/${name}`, { name, versions, 'dist-tags': { latest: version } });
    },
  };
}

export function tarball(t, files) {
  const cwd = folder(t, files);
  return create({ cwd, prefix: 'package', gzip: true, sync: true }, Object.keys(files)).read();
}

/** Each entry as `kind name: verdict`. */
export const verdicts = ({ entries }) => entries.map(({ kind, name, verdict }) => `${kind} ${name}: ${verdict}`);
