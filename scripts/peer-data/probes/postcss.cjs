exports.modules = ['postcss'];

exports.drive = async ({ require, sample }) => {
  const postcss = require('postcss');
  const noop = () => {};
  const plugin = postcss.Root
    ? { postcssPlugin: 'probe', Once: (root, helpers) => sample('postcss.Helpers', helpers) }
    : noop;
  const result = await postcss([plugin]).process('@media print { a { color: red } }', { from: undefined });
  const { root } = result;
  sample('postcss.Result', result);
  sample('postcss.Root', root);
  sample('postcss.AtRule', root.first);
  sample('postcss.Rule', root.first.first);
  sample('postcss.Declaration', root.first.first.first);
  sample('postcss.Input', root.source.input);
};
