exports.modules = ['rollup', 'rollup/parseAst', 'rollup/getLogFilter', 'rollup/loadConfigFile'];

exports.drive = async ({ require, sample }) => {
  const plugin = {
    name: 'probe',
    resolveId: (id) => id,
    load: () => 'export default 1;',
    transform() {
      sample('rollup.TransformPluginContext', this);
    },
    generateBundle(options, bundle) {
      sample('rollup.PluginContext', this);
      sample('rollup.PluginContextMeta', this.meta);
      sample('rollup.ModuleInfo', this.getModuleInfo('entry'));
      sample('rollup.OutputChunk', Object.values(bundle)[0]);
    },
  };
  const build = await require('rollup').rollup({ input: 'entry', plugins: [plugin], onwarn() {} });
  sample('rollup.RollupBuild', build);
  await build.generate({ format: 'es' });
};
