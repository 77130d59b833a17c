// Results as the checker gives them, for testing what comes after it.

export const plain = { folder: '', colour: false, verbose: false, version: '1.2.3' };

export const diagnostic = (fields) => ({
  code: 'sdk_version_since',
  severity: 'error',
  message: 'Array.prototype.at is too new.',
  file: 'index.js',
  line: 1,
  column: 21,
  endLine: 1,
  endColumn: 23,
  sdk: 'node',
  feature: 'Array.prototype.at',
  ...fields,
});

export const obstacle = (feature, failing, fields) => ({
  code: 'sdk_version_since',
  feature,
  title: feature,
  failing,
  probable: false,
  file: 'index.js',
  line: 1,
  column: 1,
  endLine: 1,
  endColumn: 2,
  ...fields,
});

export const sdk = (fields) => ({
  sdk: 'node',
  title: 'Node.js',
  range: '>=14',
  origin: 'manifest',
  constraint: { file: 'package.json', key: ['engines', 'node'], notation: 'range' },
  passing: '>=14.0.0',
  obstacles: [],
  ...fields,
});

export const result = ({ sdks = [sdk()], ...fields } = {}) => ({
  root: '/somewhere/else',
  diagnostics: [],
  faults: [],
  notes: [],
  packages: [{ name: 'example', directory: '.', files: 1, sdks }],
  sources: { 'index.js': 'const last = [1, 2].at(-1);\n' },
  ...fields,
});
