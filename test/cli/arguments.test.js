import test from 'ava';
import { parseCommandLine } from '../../dist/src/cli/arguments.js';
import { sdkRanges } from '../../dist/src/cli/sdk-flag.js';
import { commands } from '../../dist/src/cli/command-table.js';
import { progressLine } from '../../dist/src/cli/progress.js';
import { wantsColour } from '../../dist/src/cli/terminal.js';
import { read, sdkcheck } from './run.js';

for (const [line, message] of [
  ['--strct', /^Unknown flag --strct\. Did you mean --strict\?$/],
  ['-strict', /Did you mean --strict\?$/],
  ['--github', /belongs to sdkcheck init/],
  ['--constructor', /Unknown flag/],
  ['expalin fetch', /Did you mean sdkcheck explain\?$/],
  ['--format json min', /command comes before its flags/],
  ['--format xml', /one of pretty, json, sarif, github, not "xml"/],
  ['--baseline --strict', /--baseline needs a value/],
  ['--strict=no', /takes no value/],
  ['--dry-run', /--dry-run needs --fix/],
  ['--update-baseline', /needs --baseline/],
  ['./a ./b', /Unexpected argument "\.\/b"/],
  ['test', /Usage: sdkcheck test FILES/],
  ['--sdk node>=18', /NAME=RANGE/],
]) {
  test(`sdkcheck ${line} is refused`, async (t) => {
    const parse = async () => sdkRanges((await parseCommandLine(line.split(' '))).given);
    await t.throwsAsync(parse, { name: 'InputError', message });
  });
}

test('--sdk repeats, and a range may hold "="', async (t) => {
  const { given } = await parseCommandLine(['--sdk', 'node=>=18', '--sdk=@scope/a=^1 || ^2']);
  t.deepEqual(sdkRanges(given), { node: '>=18', '@scope/a': '^1 || ^2' });
});

test('a bad command line exits with 2, with one line on stderr', async (t) => {
  t.deepEqual(await sdkcheck('.', '--fxi'), {
    status: 2,
    stdout: '',
    stderr: 'sdkcheck: Unknown flag --fxi. Did you mean --fix?\n',
  });
});

test('--version and --help', async (t) => {
  t.is((await sdkcheck('.', '-v')).stdout, `${JSON.parse(read('.', 'package.json')).version}\n`);
  t.regex((await sdkcheck('.', '--help')).stdout, /sdkcheck min \[path\][^]*--strict/);
  t.regex((await sdkcheck('.', 'test', '-h')).stdout, /--update/);
});

test('the manual names every command and flag', (t) => {
  const manual = read('docs', 'cli.md');
  const terms = commands.flatMap(({ name, flags }) => [
    `sdkcheck ${name}`,
    ...Object.keys(flags).map((flag) => `--${flag}`),
  ]);
  t.deepEqual(
    terms.filter((term) => !manual.includes(term)),
    [],
  );
});

test('colour needs a terminal or FORCE_COLOR, and NO_COLOR wins', (t) => {
  t.true(wantsColour({ isTTY: true }, {}));
  t.true(wantsColour({}, { FORCE_COLOR: '1' }));
  t.false(wantsColour({}, {}));
  t.false(wantsColour({ isTTY: true }, { NO_COLOR: '1', FORCE_COLOR: '1' }));
});

test('progress shows on a terminal once a run is long, and never in a pipe', (t) => {
  const drawn = (isTTY) => {
    const written = [];
    let now = 0;
    const line = progressLine({ isTTY, columns: 5, write: (text) => written.push(text) }, () => now);
    line.show('soon');
    now = 5000;
    line.show('later');
    line.clear();
    return written;
  };
  process.env.TERM = 'xterm';
  t.deepEqual(drawn(true), ['\r\x1b[Klate', '\r\x1b[K']);
  t.deepEqual(drawn(false), []);
});
