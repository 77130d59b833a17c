import test from 'ava';
import fc from 'fast-check';
import { BROWSERS, releaseOf } from '../../dist/src/sdk/browsers/bands.js';
import { copyMinimums } from '../../dist/src/sdk/browsers/minimums.js';
import { browsersNotation } from '../../dist/src/sdk/browsers/notation.js';
import { resolveQuery } from '../../dist/src/sdk/browsers/query.js';
import { ReleaseSet } from '../../dist/src/versions/index.js';

const { format, parse, write, oldest, requirement, milestones } = browsersNotation;

test('a set of releases is read back as it was written', (t) => {
  const version = fc.tuple(fc.nat(6), fc.nat(2)).map((parts) => parts.join('.'));
  const run = fc
    .tuple(fc.constantFrom(...BROWSERS), version, fc.option(version))
    .map(([browser, from, to]) =>
      ReleaseSet.between(releaseOf(browser, from), to ? releaseOf(browser, to) : browser.end),
    );
  const sets = fc.array(run).map((runs) => runs.reduce((a, b) => a.union(b), ReleaseSet.none));
  t.notThrows(() =>
    fc.assert(
      fc.property(sets, (set) => parse(format(set)).equals(set)),
      { seed: 1, numRuns: 300 },
    ),
  );
  t.is(parse('>=18'), undefined);
  t.is(parse('netscape >= 4'), undefined);
});

test('a query comes to the releases that it selects', (t) => {
  const resolved = (query) => format(resolveQuery([query]).releases);
  t.is(resolved('Chrome >= 90, iOS >= 15.4, not dead'), 'chrome >= 90, ios_saf >= 15.4');
  t.is(resolved('chrome 80-90, not chrome 85, safari 15'), 'chrome 80-84, chrome 86-90, safari 15.0');
  t.is(resolved('chrome > 80 and chrome < 84'), 'chrome 81-83');
  t.is(resolved('ios_saf 14.0-14.4, node 18'), 'ios_saf 14-14.4');
  t.regex(
    resolved('baseline 2020'),
    /^chrome >= 87, edge >= 87, firefox >= 83, safari >= 14, ios_saf >= 14, and_chr >= 87/,
  );
});

test('only what a query names outright is fixed', (t) => {
  const fixed = (query) => format(resolveQuery([query]).fixed);
  t.is(fixed('defaults'), 'none');
  t.is(fixed('baseline widely available'), 'none');
  t.is(fixed('last 2 safari versions, chrome >= 90, not dead'), 'chrome >= 90');
  t.is(fixed('chrome >= 90 and > 1%'), 'none');
});

test('browsers with no data, bad queries and queries that load code are told apart', (t) => {
  t.deepEqual(resolveQuery(['op_mini all', 'chrome 90', 'node 20']).unknown, ['op_mini']);
  t.like(resolveQuery(['chrom >= 90']), { kind: 'invalid', reason: 'Unknown browser chrom' });
  t.like(resolveQuery(['not dead']), { kind: 'invalid' });
  t.like(resolveQuery(['extends browserslist-config-a']), { kind: 'unreadable' });
  t.like(resolveQuery(['> 1% in browserslist-config-a stats']), { kind: 'unreadable' });
  t.like(resolveQuery(['extends a'], { extended: () => ['extends a'] }), { reason: '"extends a" extends itself' });
});

test('plain minimums are raised, and nothing else is', (t) => {
  const works = parse('chrome >= 92, firefox >= 102, ios_saf >= 15.4');
  t.is(write(works, 'Chrome >= 90, ff > 101, iOS>=15, not dead'), 'Chrome >= 92, ff > 101, iOS>=15.4, not dead');
  t.is(write(works, 'baseline 2020'), undefined);
  t.is(write(works, 'chrome >= 90, safari >= 15'), undefined);
  t.is(
    copyMinimums('chrome >= 90 # old\nnot chrome >= 80\nff >= 110', 'chrome >= 92, ff >= 102'),
    'chrome >= 92 # old\nnot chrome >= 80\nff >= 110',
  );
});

test('any other query gets advice that is a query, and that admits only what works', (t) => {
  const works = parse(
    'chrome >= 93, edge >= 93, firefox >= 92, safari >= 15.4, ios_saf >= 15.4, and_chr all, and_ff all, opera < 90',
  );
  const advised = (query) => browsersNotation.advise(works, query, resolveQuery([query]).releases);
  t.is(advised('baseline 2020'), 'baseline 2022');
  const query = 'since 2021 and chrome > 0, ie 11, opera >= 80';
  t.is(advised(query), `${query}, not chrome < 93, not opera >= 90, not ie >= 0`);
  for (const each of [query, 'defaults', 'since 2018'])
    t.true(resolveQuery([advised(each)]).releases.isSubsetOf(works));
});

test('messages name only the browsers that fail', (t) => {
  const available = parse('chrome >= 86, edge >= 86, safari >= 14.1, opera < 60');
  const failing = parse('chrome 80-85, safari 14.0, firefox >= 100');
  t.is(oldest(failing), 'Chrome 80, Firefox 100 and Safari 14');
  t.is(requirement(available, failing), 'Chrome 86 and Safari 14.1 (no release of Firefox has it)');
  t.is(requirement(available, parse('ie 11')), 'a browser other than Internet Explorer');
  t.is(requirement(available, parse('opera >= 60')), 'Opera before 60');
});

test('each year of Baseline admits a subset of the year before', (t) => {
  const years = milestones();
  t.is(years[0].name, 'Baseline 2015');
  t.true(years.slice(1).every(({ releases }, i) => !releases.isEmpty && releases.isSubsetOf(years[i].releases)));
});
