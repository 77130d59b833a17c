import test from 'ava';
import { browsersChangelog } from '../../dist/scripts/browser-data/changelog.js';
import { changelogSchema } from '../../dist/src/sdk/changelog-schema.js';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';

const changelog = bundledChangelog('browsers');
const has = (id, releases) => changelog.notation.parse(releases).isSubsetOf(changelog.get(id).available);
const lacks = (id, releases) => !changelog.notation.parse(releases).overlaps(changelog.get(id).available);

test('the bundled changelog is valid, and has the versions that the generator gives', (t) => {
  t.true(changelogSchema.safeParse(changelog.data).success);
  const fresh = browsersChangelog();
  t.is(changelog.data.credit, fresh.credit);
  const stale = [...changelog.features()].filter(({ id, data }) => data.available !== fresh.features[id]?.available);
  t.deepEqual(
    stale.map(({ id }) => id),
    [],
    'Run npm run data:browsers',
  );
});

test('a changelog of browsers does not take semver, nor any other browsers', (t) => {
  const problem = (sdk, available) =>
    changelogSchema.safeParse({ version: 1, sdk, releases: [], features: { a: { kind: 'function', available } } }).error
      ?.issues[0].message;
  t.is(problem('browsers', 'chrome >= 90'), undefined);
  t.is(problem('browsers', '>=90'), 'not a range of browsers');
  t.is(problem('store', 'chrome >= 90'), 'not a semver range');
});

test('members are inherited, and results have their types', (t) => {
  const member = (owner, name) => changelog.instanceMember(changelog.get(owner), name);
  t.is(member('HTMLDialogElement', 'replaceChildren').id, 'Element.prototype.replaceChildren');
  t.is(member('AbortSignal', 'addEventListener').id, 'EventTarget.prototype.addEventListener');
  t.like(changelog.get('fetch').data, { type: 'Promise', awaited: 'Response' });
  t.is(member('Response', 'body').data.type, 'ReadableStream');
  t.is(member('Document', 'querySelector').data.type, 'Element');
});

test('a prefix, a flag or a partial implementation is not support', (t) => {
  t.true(lacks('AudioContext', 'safari 14.0') && has('AudioContext', 'safari >= 14.1'));
  t.true(lacks('ScreenOrientation.prototype.lock', 'chrome all'));
  t.true(lacks('Element.prototype.requestFullscreen', 'ios_saf all'));
  t.true(lacks('WebTransport', 'firefox < 114'));
});

test('a defect in a corner, or a member that later moved to a base class, is support', (t) => {
  t.true(has('open', 'ios_saf >= 10'));
  t.true(has('AbortSignal.timeout', 'chrome >= 103') && lacks('AbortSignal.timeout', 'chrome < 103'));
  t.true(has('Element.prototype.classList', 'ie 11'));
});

test('an option is placed by the typings', (t) => {
  t.deepEqual(changelog.get('EventTarget.prototype.addEventListener({signal})').data.when, {
    on: ['EventTarget.prototype.addEventListener', 'addEventListener'],
    argument: [2],
    key: 'signal',
  });
});

test('real releases of Chromium correct the data', (t) => {
  t.true(lacks('SpeechSynthesisVoice', 'chrome 92'));
  t.true(changelog.get('SpeechSynthesisVoice').data.evidence.includes('probed'));
});
