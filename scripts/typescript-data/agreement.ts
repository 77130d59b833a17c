// Usage: npm run agreement:typescript [-- NAME@VERSION...]. Installs published packages, and compares the floor that
// sdkcheck computes for their typings with the lowest real release of TypeScript that accepts them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSession } from '../../src/index.ts';
import { declarationsChangelog } from '../../src/sdk/typescript/index.ts';
import { parseRange, parseVersion } from '../../src/versions/index.ts';
import { ConsumerCompiler } from './consumer.ts';
import { CACHE_FOLDER, fetchRelease, minorOf, NODE_TYPES, unpacked } from './releases.ts';

const listed = new URL('../../../scripts/typescript-data/packages.json', import.meta.url);
const specs = process.argv.length > 2 ? process.argv.slice(2) : (JSON.parse(readFileSync(listed, 'utf8')) as string[]);

/** The last patch of each minor from 4.0 on that has the compiler API which `consumer.ts` uses. */
const RELEASES = declarationsChangelog().data.releases.filter(
  (version, index, all) => /^[4-6]\./.test(version) && minorOf(all[index + 1] ?? '') !== minorOf(version),
);
/** Errors that this release reports too have nothing to do with age. */
const REFERENCE = '5.9.3';

const session = createSession();
const compilers = new Map<string, ConsumerCompiler>();
let agreed = 0;
for (const spec of specs) {
  const name = spec.slice(0, spec.lastIndexOf('@'));
  const root = install(spec);
  const { packages } = await session.check({ path: join(root, 'node_modules', name), sdk: { typescript: '*' } });
  const passing = parseRange(packages[0]?.sdks.find(({ sdk }) => sdk === 'typescript')?.passing ?? '<0.0.0');
  const computed = RELEASES.findIndex(
    (version) => (parseVersion(version) ?? 0) >= (passing?.intervals.at(-1)?.start ?? Infinity),
  );

  const withNodeTypes = (await errorsOn(REFERENCE, root, name, false)).length > 0;
  const usual = new Set(await errorsOn(REFERENCE, root, name, withNodeTypes));
  const errorsAt = async (index: number): Promise<string[]> =>
    (await errorsOn(RELEASES[index] as string, root, name, withNodeTypes)).filter((error) => !usual.has(error));
  // From the computed floor up to a release that accepts the typings, and then down to the last that does.
  let real = Math.max(computed, 0);
  while (real < RELEASES.length - 1 && (await errorsAt(real)).length > 0) real++;
  while (real > 0 && (await errorsAt(real - 1)).length === 0) real--;

  if (real === computed) agreed++;
  const [ours, theirs] = [computed, real].map((index) => minorOf(RELEASES[index] ?? 'none.'));
  const cause = real > computed ? (await errorsAt(real - 1))[0] : undefined;
  console.log(
    `${spec.padEnd(36)} computed ${ours}  real ${theirs}  ${real === computed ? '' : `DIFFERS ${cause ?? ''}`}`,
  );
}
session.close();
console.log(`${agreed} of ${specs.length} agree.`);

function install(spec: string): string {
  const root = join(CACHE_FOLDER, 'consumers', spec.replace('/', '+'));
  if (existsSync(join(root, 'node_modules/.package-lock.json'))) return root;
  mkdirSync(root, { recursive: true });
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }');
  const flags = ['--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--no-fund', '--silent'];
  execFileSync('npm', ['install', ...flags, spec], { cwd: root, stdio: 'inherit' });
  return root;
}

/** What a release says of the package's own files. It is kept beside the installation. */
async function errorsOn(version: string, root: string, name: string, withNodeTypes: boolean): Promise<string[]> {
  const file = join(root, `errors-${version}${withNodeTypes ? '-node' : ''}.json`);
  if (!existsSync(file)) {
    const compiler = compilers.get(version) ?? new ConsumerCompiler(await fetchRelease(version));
    compilers.set(version, compiler);
    const nodeTypes = withNodeTypes ? await unpacked('@types/node', NODE_TYPES, `types-node-${NODE_TYPES}`) : undefined;
    writeFileSync(file, JSON.stringify(compiler.errorsIn({ root, name, nodeTypes })));
  }
  return JSON.parse(readFileSync(file, 'utf8')) as string[];
}
