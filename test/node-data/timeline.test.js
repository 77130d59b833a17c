import test from 'ava';
import { compact, expand } from '../../dist/scripts/node-data/observations.js';
import { since, Timeline } from '../../dist/scripts/node-data/timeline.js';

const measured = ['14.16.0', '14.17.1', '15.4.0', '15.7.0', '16.0.0'];
const known = ['14.16.0', '14.17.0', '14.17.1', '15.0.0', '15.4.0', '15.5.0', '15.6.0', '15.7.0', '16.0.0'];
const timeline = new Timeline(measured, known);
/** `seen` has a digit for each measured release, oldest first. */
const range = (seen, ...tags) =>
  timeline.range(timeline.releases(BigInt(`0b${[...seen].reverse().join('')}`), tags.map(since)));

test('what the oldest release has has no lower bound', (t) => {
  t.is(range('11111'), '*');
  t.is(range('11110'), '<16.0.0');
  t.is(range('00000'), '<0.0.0');
});

test('a change goes to the start of its minor when that is unpublished', (t) => {
  t.is(range('01111'), '>=14.17.0');
});

test('a tag dates a change among unpublished releases', (t) => {
  t.is(range('00011'), '>=15.7.0');
  t.is(range('01011', 'v15.6.0, v14.17.0'), '^14.17.0 || >=15.6.0');
});

test('a tag does not overrule a binary', (t) => {
  t.is(range('00001', 'v15.5.0'), '>=16.0.0');
});

test('observations are stored as the releases where they change', (t) => {
  const observations = new Map([
    ['9.0.0', new Set(['a', 'b'])],
    ['10.0.0', new Set(['b'])],
    ['11.0.0', new Set(['b', 'a'])],
  ]);
  t.deepEqual(compact(observations).facts, { a: '9.0.0 10.0.0 11.0.0', b: '9.0.0' });
  t.deepEqual(expand(compact(observations)), observations);
});
