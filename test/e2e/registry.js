import { once } from 'node:events';
import { join } from 'node:path';
import { runServer } from 'verdaccio';
import { folder, write } from '../cli/run.js';

/** A registry on loopback with no uplink, and an environment in which npm, pnpm and Yarn know no other. */
export async function startRegistry(t) {
  const home = folder(t);
  const app = await runServer({
    self_path: home,
    configPath: join(home, 'config.yaml'),
    storage: join(home, 'storage'),
    auth: { htpasswd: { file: join(home, 'htpasswd') } },
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());

  const address = `//127.0.0.1:${server.address().port}/`;
  // npm will not publish without a token, though this registry asks for none.
  write(home, {
    npmrc: `registry=http:${address}\n${address}:_authToken=none\nupdate-notifier=false\n`,
    '.yarnrc': `registry "http:${address}"\ndisable-self-update-check true\n`,
  });
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:npm|yarn|github)_|_proxy$|_color$/i.test(name),
  );
  return {
    env: {
      ...Object.fromEntries(inherited),
      npm_config_userconfig: join(home, 'npmrc'),
      npm_config_globalconfig: join(home, 'no-npmrc'),
      npm_config_cache: join(home, 'cache'),
      npm_config_store_dir: join(home, 'store'),
      HOME: home,
      YARN_NPM_REGISTRY_SERVER: `http:${address}`,
      YARN_NPM_AUTH_TOKEN: 'none',
      YARN_UNSAFE_HTTP_WHITELIST: '127.0.0.1',
      YARN_ENABLE_TELEMETRY: '0',
    },
    /** The version that has a dist-tag, if any. */
    async tagged(name, tag) {
      const response = await fetch(`http:${address}${name}`);
      return response.status === 404 ? undefined : (await response.json())['dist-tags'][tag];
    },
    /** The published manifest, if any. */
    async published(name, version) {
      const response = await fetch(`http:${address}${name}`);
      return response.status === 404 ? undefined : (await response.json()).versions[version];
    },
  };
}
