import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeVersion, parseVersion } from '../../src/versions/index.ts';
import { PROBES, type Probe } from './probes.ts';
import { CACHE_FOLDER, type Release } from './releases.ts';

/** `skipped`: it is refused, but not under `skipLibCheck`. */
export type Verdict = 'accepted' | 'skipped' | 'refused';

/** The first release with the `nodenext` resolution. */
const NODE_NEXT = makeVersion(4, 7);

/** What a release makes of each probe, by feature. Verdicts are cached by the content of the probe. */
export function runProbes(release: Release): Map<string, Verdict> {
  const file = join(CACHE_FOLDER, `verdicts-${release.version}.json`);
  const known = (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}) as Record<string, Verdict>;
  const named = new Map(Object.values(PROBES).map((probe) => [nameOf(probe), probe]));
  const pending = new Map([...named].filter(([name]) => !known[name]));
  if (pending.size > 0) writeFileSync(file, JSON.stringify(Object.assign(known, compile(release, pending))));
  return new Map(Object.entries(PROBES).map(([id, probe]) => [id, known[nameOf(probe)] as Verdict]));
}

/** The files of a probe as a package. */
export function packageOf({ files, manifest }: Probe, name: string): Record<string, string> {
  const fields = { name, version: '1.0.0', type: 'module', types: 'index.d.ts', ...manifest };
  return { ...files, 'package.json': JSON.stringify(fields) };
}

function nameOf(probe: Probe): string {
  const hash = createHash('sha256').update(JSON.stringify(packageOf(probe, '')));
  return `probe-${hash.digest('hex').slice(0, 12)}`;
}

/** The module options of a consumer on a release: those for Node.js, where it has them. */
export function moduleOptions(version: string): string[] {
  return (parseVersion(version) ?? 0) >= NODE_NEXT
    ? ['--module', 'nodenext']
    : ['--module', 'esnext', '--moduleResolution', 'node'];
}

function compile(release: Release, probes: ReadonlyMap<string, Probe>): Record<string, Verdict> {
  const root = mkdtempSync(join(tmpdir(), 'typescript-probes-'));
  try {
    writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
    for (const [name, probe] of probes) {
      const folder = join(root, 'node_modules', name);
      mkdirSync(folder, { recursive: true });
      for (const [path, text] of Object.entries(packageOf(probe, name))) writeFileSync(join(folder, path), text);
      writeFileSync(join(root, `${name}.ts`), `export { entry } from '${name}';\n`);
    }
    const names = [...probes.keys()];
    const lenient = accepted(release, root, names, '--skipLibCheck');
    const strict = accepted(release, root, lenient, '--skipDefaultLibCheck');
    return Object.fromEntries(
      names.map((name) => [name, strict.includes(name) ? 'accepted' : lenient.includes(name) ? 'skipped' : 'refused']),
    );
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** `tsc` stops after the first phase that has errors, so it runs again without the failures until it is silent. */
function accepted(release: Release, root: string, names: string[], flag: string): string[] {
  if (names.length === 0) return [];
  const options = ['--noEmit', '--strict', '--target', 'esnext', '--lib', 'esnext', ...moduleOptions(release.version)];
  const output = release.tsc([...options, flag, ...names.map((name) => `${name}.ts`)], root);
  if (output === '') return names;
  const rest = names.filter((name) => !output.includes(name));
  if (rest.length === names.length) throw new Error(`tsc ${release.version} blames no probe:\n${output}`);
  return accepted(release, root, rest, flag);
}
