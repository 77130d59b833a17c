// Holds the resolver and the loader's rules to what real releases do with generated packages.
import { execFileSync } from 'node:child_process';
import { extname, relative } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { binaryFor } from '../../dist/scripts/node-data/binaries.js';
import { installedFiles } from '../../dist/src/modules/installed-files.js';
import { featuresToLoad } from '../../dist/src/modules/loading.js';
import { createDisk } from '../../dist/src/project/index.js';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { nodeTarget } from '../../dist/src/sdk/node/target.js';
import { parseVersion } from '../../dist/src/versions/index.js';
import { folder } from '../cli/run.js';

const RELEASES = ['10.24.1', '12.17.0', '16.0.0', '22.12.0', '26.0.0'];
const FILES = ['index.js', 'a.js', 'a.cjs', 'a.mjs', 'bare', 'lib/index.js', 'lib/b.js', 'lib/b.mjs', 'alt/b.js'];
const SUBPATHS = ['', '/a', '/a.js', '/bare', '/lib', '/lib/b', '/lib/b.js'];
const onLinux = process.platform === 'linux' && process.arch === 'x64' ? test : test.skip;

const conditions = (paths) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...paths),
      fc.constantFrom(...paths, null),
      fc.dictionary(fc.constantFrom('import', 'require', 'node', 'browser', 'module-sync', 'default'), tie('tree'), {
        minKeys: 1,
        maxKeys: 3,
      }),
    ),
  })).tree;
const file = conditions(['./a.js', './a.cjs', './a.mjs', './bare', './lib/b.js', './a', './gone.js']);
const subpaths = fc.record(
  {
    '.': file,
    './a': file,
    './lib/': conditions(['./lib/', './alt/']),
    './lib/*': conditions(['./lib/*.js', './lib/*', './alt/*']),
    './lib/*.js': conditions(['./lib/*.mjs', './alt/*.js']),
    './*': conditions(['./*', './*.js']),
  },
  { requiredKeys: [] },
);
const packages = fc.record({
  manifest: fc.record(
    {
      type: fc.constantFrom('module', 'commonjs'),
      main: fc.constantFrom('a', 'a.cjs', './lib', 'lib/b.js', 'gone.js'),
      exports: fc.oneof(
        { weight: 4, arbitrary: subpaths },
        { weight: 1, arbitrary: fc.constantFrom('./a.js', { require: './a.cjs', default: './a.mjs' }) },
      ),
    },
    { requiredKeys: [] },
  ),
  files: fc.subarray(FILES, { minLength: 6 }),
  /** The .js file that has ES module syntax with nothing to mark it, if the package has no type. */
  typeless: fc.constantFrom('a.js', 'lib/b.js', ''),
});

function layOut({ manifest, files, typeless }, name) {
  const isModule = (path) =>
    extname(path) === '.mjs' ||
    (extname(path) === '.js' && (manifest.type ? manifest.type === 'module' : path === typeless));
  const text = (path) =>
    isModule(path) ? `export var id = "${name}/${path}";` : `module.exports = { id: "${name}/${path}" };`;
  return [['package.json', manifest], ...files.map((path) => [path, text(path)])].map(([path, content]) => [
    `node_modules/${name}/${path}`,
    content,
  ]);
}

const DRIVER = `
var specifiers = require("./specifiers.json");
var idOf = function (m) { return m.id || m.default.id; };
var required = specifiers.map(function (s) { try { return idOf(require(s)); } catch (e) { return null; } });
var imported = specifiers.map(function (s) { return import(s).then(idOf, function () { return null; }); });
if (process.argv[2] === "require") console.log(JSON.stringify(required));
else Promise.all(imported).then(function (ids) { console.log(JSON.stringify(ids)); });`;

for (const release of RELEASES) {
  onLinux(`specifiers load the same files as on Node.js ${release}`, (t) => {
    const generated = fc.sample(packages, { seed: 7, numRuns: 150 });
    const specifiers = generated.flatMap((_, index) => SUBPATHS.map((subpath) => `p${index}${subpath}`));
    const files = Object.fromEntries(generated.flatMap((each, index) => layOut(each, `p${index}`)));
    const root = folder(t, {
      ...files,
      'specifiers.json': specifiers,
      'require.js': DRIVER.replace(/var imported.*/, ''),
      'import.js': DRIVER.replace(/var required.*/, ''),
    });
    const disk = createDisk();
    const has = (id) => bundledChangelog('node').get(id).available.has(parseVersion(release));

    for (const method of has('modules.esm') ? ['require', 'import'] : ['require']) {
      const output = execFileSync(binaryFor(release), [`${method}.js`, method], {
        cwd: root,
        encoding: 'utf8',
        stdio: 'pipe',
        env: {},
      });
      const real = JSON.parse(output);
      const disagreements = specifiers.flatMap((specifier, index) => {
        const taken = installedFiles(specifier, `${root}/main.js`, method, nodeTarget, disk).filter(
          ({ needs, unless }) => needs.every(has) && !unless.some(has),
        );
        const ids = taken.flatMap(({ file: path, loaded }) => {
          const hasModuleSyntax = disk.read(path).startsWith('export');
          // CommonJS that is run as an ES module throws, which is no matter of resolution.
          const throws = method === 'import' && loaded.declared === 'module' && !hasModuleSyntax;
          const loads = featuresToLoad({ ...loaded, hasModuleSyntax }, method).every(has) && !throws;
          return loads ? relative(`${root}/node_modules`, path) : [];
        });
        const { manifest } = generated[Math.floor(index / SUBPATHS.length)];
        return ids.join() === (real[index] ?? '')
          ? []
          : `${method} ${specifier}: ${ids.join()} for ${real[index]} in ${JSON.stringify(manifest)}`;
      });
      t.deepEqual(disagreements.slice(0, 4), []);
      t.true(real.filter(Boolean).length > 100);
    }
  });
}
