const PARSERS = ['babel', 'typescript', 'html', 'postcss', 'markdown'];

exports.modules = [
  'prettier',
  'prettier/doc',
  'prettier/standalone',
  ...PARSERS.flatMap((name) => [`prettier/parser-${name}`, `prettier/plugins/${name}`]),
];
