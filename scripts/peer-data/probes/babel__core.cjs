exports.modules = ['@babel/core'];
// These are other packages, whose versions float within a major.
exports.opaque = ['types', 'traverse', 'template', 'tokTypes'].map((name) => `@babel/core.${name}`);

exports.drive = ({ require, sample }) => {
  const plugin = (api) => {
    sample('@babel/core.PluginAPI', api);
    return { visitor: {} };
  };
  require('@babel/core').transformSync('a;', { babelrc: false, configFile: false, plugins: [plugin] });
};
