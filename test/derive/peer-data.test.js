import test from 'ava';
import { assemble } from '../../dist/scripts/peer-data/assemble.js';
import { prune } from '../../dist/scripts/peer-data/prune.js';
import { makeVersion } from '../../dist/src/versions/index.js';
import { bounds } from './miniature.js';

/** The changelog of `kit`, from what its majors 1, 2 and so on were measured to have. */
function changelogOf(measurements, declared = {}, peer = {}) {
  const steps = measurements.map((_, i) => ({ version: `${i + 1}.0.0`, start: makeVersion(i + 1) }));
  const features = { kit: { kind: 'module' }, ...declared };
  const measured = measurements.map((each) => ({ kit: 'module', ...each }));
  return prune(assemble({ name: 'kit', ...peer }, steps, measured, { features, spelt: features }));
}

test('a real release overrules its typings, which still give the type', (t) => {
  const declared = {
    'kit.open': { kind: 'function', available: '>=3.0.0', type: 'kit.File' },
    'kit.File': { kind: 'interface' },
  };
  const features = changelogOf([{}, { 'kit.open': 'function' }, { 'kit.open': 'function' }], declared);
  t.like(features['kit.open'], { available: '>=2.0.0', type: 'kit.File' });
});

test('a class that is exported later than its instances exist dates only its name', (t) => {
  const member = { 'kit.Run.prototype.id': 'property' };
  const features = changelogOf([
    { 'kit.Run': 'interface', ...member },
    { 'kit.Run': 'class', ...member },
  ]);
  t.deepEqual(bounds(features), { 'kit.Run': '>=2.0.0' });
});

test('a member is not lacking where its class is, or where it is a field', (t) => {
  const features = changelogOf([
    {},
    { 'kit.A': 'class', 'kit.A.prototype.size': 'field', 'kit.A.prototype.scratch': 'field' },
    { 'kit.A': 'class', 'kit.A.prototype.size': 'property', 'kit.A.prototype.clear': 'function' },
  ]);
  t.deepEqual(bounds(features), { 'kit.A': '>=2.0.0', 'kit.A.prototype.clear': '>=3.0.0' });
});

test('an optional key of a configuration is there wherever it is declared', (t) => {
  const declared = {
    'kit.Config': { kind: 'interface' },
    'kit.Config.prototype.css': { kind: 'property', available: '>=2.0.0' },
  };
  const bare = { 'kit.Config': 'interface' };
  const measurements = [bare, bare, { ...bare, 'kit.Config.prototype.css': 'property' }];
  const features = changelogOf(measurements, declared, { configurable: ['kit.Config'] });
  t.deepEqual(bounds(features), { 'kit.Config.prototype.css': '>=2.0.0' });
});

test('keeps the exports and the routes to what is dated, and nothing else', (t) => {
  const always = { 'kit.a': 'namespace', 'kit.a.b': 'namespace', 'kit.a.c': 'function', 'kit.d': 'function' };
  const features = changelogOf([always, { ...always, 'kit.a.b.fresh': 'function' }]);
  t.deepEqual(Object.keys(features), ['kit', 'kit.a', 'kit.a.b', 'kit.a.b.fresh', 'kit.d']);
});
