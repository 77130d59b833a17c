import test from 'ava';
import { formatRange } from '../../dist/src/versions/index.js';
import { parseVscodeRange } from '../../dist/src/versions/vscode-range.js';

test('engines.vscode is read as VS Code reads it', (t) => {
  for (const [written, admitted] of [
    ['^1.85.0', '^1.85.0'],
    ['^1.85.0-insider', '^1.85.0'],
    ['^1.85.x', '^1.85.0'],
    ['1.85.x', '~1.85.0'],
    ['1.x.x', '^1.0.0'],
    ['1.85.2', '1.85.2'],
    ['>=0.10.1', '>=0.10.1'],
    ['^0.10.1', '~0.10.1 || ^1.0.0'],
    ['0.10.x', '~0.10.0 || ^1.0.0'],
    ['0.10.1', '0.10.1'],
  ])
    t.is(formatRange(parseVscodeRange(written)), admitted, written);
  t.is(parseVscodeRange('^1.85'), undefined);
});
