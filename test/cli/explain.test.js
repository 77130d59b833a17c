import test from 'ava';
import { Changelog } from '../../dist/src/sdk/changelog.js';
import { describeFeature } from '../../dist/src/cli/explain/describe.js';
import { findFeature, nearFeatures } from '../../dist/src/cli/explain/find.js';
import { folder, sdkcheck } from './run.js';

const data = {
  version: 1,
  sdk: 'shed',
  releases: ['1.0.0', '2.0.0', '3.0.0', '4.0.0'],
  features: {
    shed: { kind: 'module' },
    'shed.tools': { kind: 'namespace' },
    'shed.tools.sharpen': { kind: 'function', available: '>=2', evidence: ['probed'], replacement: 'a whetstone' },
    'shed.tools.sharpen(angle)': {
      kind: 'option',
      available: '>=4',
      when: { on: ['shed.tools.sharpen'], key: 'angle' },
    },
    'shed/tools': { kind: 'module', alias: 'shed.tools', available: '>=3' },
    Tool: { kind: 'class' },
    'Tool.prototype.oil': { kind: 'function', available: '>=2' },
    Saw: { kind: 'class', extends: 'Tool' },
  },
};
const changelog = new Changelog(data);

test('a feature is found however it is spelt', (t) => {
  for (const [name, id] of [
    ['node:shed', 'shed'],
    ['Shed.tools.sharpen()', 'shed.tools.sharpen'],
    ['Saw#oil', 'Tool.prototype.oil'],
    ['globalThis.Tool.oil', 'Tool.prototype.oil'],
    ['shed.tools.sharpen(angle)', 'shed.tools.sharpen(angle)'],
    ['shed.nothing', undefined],
  ]) {
    t.is(findFeature(changelog, name)?.feature.id, id);
  }
});

test('the versions are those of the path that was asked for', (t) => {
  t.is(
    describeFeature(findFeature(changelog, 'shed/tools.sharpen')),
    `shed/tools.sharpen (shed function)
  Available    >=3.0.0
  Listed as    shed.tools.sharpen
  Evidence     probed on real releases
  Replacement  a whetstone

Came later:
  shed.tools.sharpen(angle)  >=4.0.0
`,
  );
});

test('near names cover a slip and a bare member', (t) => {
  t.deepEqual(nearFeatures([changelog], 'shed.tools.sharpn'), ['shed.tools.sharpen']);
  t.deepEqual(nearFeatures([changelog], 'oil'), ['Tool.prototype.oil']);
});

test("it explains a code, and a feature of the project's own changelog", async (t) => {
  const root = folder(t, { 'package.json': {}, 'api-changelog/shed.json': data });
  t.regex((await sdkcheck(root, 'explain', 'sdk_version_gap')).stdout, /sdk_version_gap[^]*backport/i);
  t.regex((await sdkcheck(root, 'explain', 'Saw#oil')).stdout, /Available +>=2\.0\.0/);
  const unknown = await sdkcheck(root, 'explain', 'sdk_version_gapp');
  t.is(unknown.status, 2);
  t.regex(unknown.stderr, /Did you mean sdk_version_gap\?/);
});
