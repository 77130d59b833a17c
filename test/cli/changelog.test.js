import test from 'ava';
import { folder, sdkcheck } from './run.js';

test('a changelog derived from local releases is one that explain reads', async (t) => {
  const root = folder(t, {
    'package.json': {},
    'one/package.json': { name: 'shed', version: '1.0.0', types: 'index.d.ts' },
    'one/index.d.ts': 'export function saw(): void;',
    'two/package.json': { name: 'shed', version: '1.1.0', types: 'index.d.ts' },
    'two/index.d.ts': 'export function saw(): void;\nexport function drill(): void;',
  });
  const { status, stdout } = await sdkcheck(root, 'changelog', 'shed', 'one', 'two');
  t.is(status, 0);
  t.regex(stdout, /^Wrote api-changelog.shed\.json: \d+ features? in 2 releases, 1\.0\.0 to 1\.1\.0\.\n$/);
  t.regex((await sdkcheck(root, 'explain', 'shed.drill')).stdout, /Available +>=1\.1\.0/);
});
