const { mkdirSync, writeFileSync } = require('node:fs');
const { resolve } = require('node:path');

exports.modules = ['vite', 'vite/module-runner', 'vite/runtime'];

/** Runs a plugin in a build and in a development server that listens on no port. What either provides counts. */
exports.drive = async ({ import: load, sample }) => {
  const loaded = await load('vite');
  const vite = loaded.createServer ? loaded : loaded.default;
  const root = resolve('app');
  mkdirSync(root, { recursive: true });
  writeFileSync(`${root}/main.js`, 'console.log(1);\n');
  const plugin = {
    name: 'probe',
    config(config, env) {
      sample('vite.ConfigEnv', env);
    },
    configResolved(config) {
      sample('vite.ResolvedConfig', config);
      sample('vite.Logger', config.logger);
      // Older releases call this hook with no context, or as a method of the plugin.
      sample('vite.ConfigPluginContext', this === plugin || this === globalThis ? {} : (this ?? {}));
    },
    buildStart() {
      sample('vite.PluginContext', this);
      sample('vite.PluginContextMeta', this.meta);
    },
    transform() {
      sample('vite.TransformPluginContext', this);
    },
  };
  // Older releases have these keys in the resolved configuration only if the user gives them.
  const optional = { css: {}, json: {}, esbuild: {}, envDir: root };
  const config = { ...optional, root, configFile: false, logLevel: 'silent', plugins: [plugin] };
  const server = await vite.createServer({
    ...config,
    server: { middlewareMode: true, hmr: false, ws: false, watch: { ignored: ['**'] } },
  });
  await server.pluginContainer.buildStart({});
  await server.transformRequest('/main.js');
  sample('vite.ViteDevServer', server);
  sample('vite.ModuleGraph', server.moduleGraph);
  sample('vite.WebSocketServer', server.ws);
  sample('vite.DevEnvironment', server.environments?.client);
  await server.close();
  await vite.build({ ...config, build: { write: false, minify: false, rollupOptions: { input: `${root}/main.js` } } });
};
