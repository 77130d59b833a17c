const { mkdirSync, writeFileSync } = require('node:fs');
const { resolve } = require('node:path');

exports.modules = ['webpack'];
// Their contents come from other packages, whose versions float.
exports.opaque = ['webpack.sources', 'webpack.util.serialization'];

/** Compiles one file through a loader, and emits nothing. */
exports.drive = async ({ require, sample }) => {
  const context = resolve('app');
  mkdirSync(context, { recursive: true });
  writeFileSync(`${context}/main.js`, 'console.log(1);\n');
  writeFileSync(`${context}/loader.js`, 'module.exports = function (text) { global.onLoad(this); return text; };\n');
  globalThis.onLoad = (loader) => sample('webpack.LoaderContext', loader);
  const withHooks = (name, object) => {
    sample(`webpack.${name}`, object);
    sample(`webpack.${name}Hooks`, object.hooks);
  };
  const compiler = require('webpack')({
    mode: 'none',
    context,
    entry: './main.js',
    module: { rules: [{ test: /main/, loader: `${context}/loader.js` }] },
  });
  compiler.hooks.shouldEmit.tap('probe', () => false);
  compiler.hooks.normalModuleFactory.tap('probe', (factory) => withHooks('NormalModuleFactory', factory));
  const stats = await new Promise((done, fail) => compiler.run((error, it) => (error ? fail(error) : done(it))));
  if (stats.hasErrors()) throw new Error(stats.toString());
  withHooks('Compiler', compiler);
  withHooks('Compilation', stats.compilation);
  sample('webpack.Stats', stats);
};
