import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { binaryFor, probedReleases, publishedReleases } from '../../dist/scripts/node-data/binaries.js';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { parseVersion } from '../../dist/src/versions/index.js';

const changelog = bundledChangelog('node');
const OLD_RELEASE = '12.22.12';
const ON_SUBCLASSES = new Set(['crypto.KeyObject.prototype.export']);
const onLinux = process.platform === 'linux' ? test : test.skip;
const withBinaries = process.platform === 'linux' && process.arch === 'x64' ? test : test.skip;

function isReflected({ data: { kind, evidence } }) {
  return /^(module|class|function|namespace|property|symbol)$/.test(kind) && evidence?.join() === 'probed';
}

/** The features where `executable` and the changelog disagree, and how many were compared. */
function compare(t, executable, version) {
  const features = [...changelog.features()].filter(isReflected);
  const paths = features.map(({ id }) => {
    const [root, ...names] = id.split(/\.(?![^[]*\])/);
    const module = changelog.module(root);
    if (module) return { module: module.data.prefixOnly ? `node:${root}` : root, names };
    return { names: root === 'globalThis' && names.length > 0 ? names : [root, ...names] };
  });
  const scratch = mkdtempSync(join(tmpdir(), 'sdkcheck-test-'));
  t.teardown(() => rmSync(scratch, { recursive: true }));
  const [input, output] = [join(scratch, 'paths.json'), join(scratch, 'answers.json')];
  writeFileSync(input, JSON.stringify(paths));
  const script = fileURLToPath(new URL('look-up.cjs', import.meta.url));
  execFileSync(executable, [script, input, output], { env: {}, stdio: 'pipe' });
  const answers = JSON.parse(readFileSync(output, 'utf8'));

  const release = parseVersion(version);
  // A field that the constructor sets is on no prototype, so there only presence is evidence.
  const decides = ({ id, data }, found) =>
    found !== null && (found || !id.includes('.prototype.') || (data.kind !== 'property' && !ON_SUBCLASSES.has(id)));
  const compared = features
    .map((feature, i) => [feature, answers[i]])
    .filter(([feature, found]) => decides(feature, found));
  const wrong = compared.filter(([{ available }, found]) => available.has(release) !== found);
  return {
    compared: compared.length,
    wrong: wrong.map(([{ id }, found]) => `${id} is ${found ? 'present' : 'absent'}`),
  };
}

onLinux('agrees with the running Node.js', (t) => {
  const { compared, wrong } = compare(t, process.execPath, process.version);
  t.true(compared > 3000);
  // A release that came after the data may differ a little from the one that stands for it.
  if (publishedReleases().includes(process.versions.node)) t.deepEqual(wrong, []);
  else t.true(wrong.length < compared / 100, wrong.join('\n'));
});

withBinaries(`agrees with Node.js ${OLD_RELEASE}`, (t) => {
  const { compared, wrong } = compare(t, binaryFor(OLD_RELEASE), OLD_RELEASE);
  t.true(compared > 2500);
  t.deepEqual(wrong, []);
});

test('probes the first and the last published patch of each minor', (t) => {
  t.deepEqual(
    probedReleases().filter((release) => release.startsWith('14.17.')),
    ['14.17.1', '14.17.6'],
  );
});

test('fetches only exact versions', (t) => {
  t.throws(() => binaryFor('../18'), { message: /not an exact version/ });
});
