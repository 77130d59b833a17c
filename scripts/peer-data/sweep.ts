// Holds the checker to three real releases of each bundled peer: `npm run sweep:peers -- eslint`.
// It writes one use of everything that any release has, and compares the findings with what that release really has.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check } from '../../src/index.ts';
import type { Handover } from '../../src/sdk/changelog-schema.ts';
import { split } from './assemble.ts';
import { install } from './install.ts';
import { measure, measureAll, type Measurement } from './measure.ts';
import { PEERS, type Peer } from './peers.ts';
import { releasesOf } from './releases.ts';

/** A plugin whose function, when it gets the value, reads `path` from it. */
function pluginReading(handover: Handover, path: string): string {
  const { as = 0, method, beside, callback, returns, named, reads } = handover;
  const name = as === 'this' ? as : (named?.[0] ?? 'value');
  const parameters = as === 'this' ? '' : `${'_, '.repeat(as)}${name}`;
  const body = `${reads ? `${name}.${reads[0]}; ` : ''}${name}.${path}.use; ${returns ? `return { ${returns[0]}: {} };` : ''}`;
  const plugin = `function (${parameters}) { ${body} }`;
  if (callback) return `(it) => it.${callback[0]}(${plugin})`;
  return method ? `{ ${beside ? `${beside[0]}: 1, ` : ''}${method[0]}: ${plugin} }` : plugin;
}

/** An expression that uses an export, a member of one, or a member of an object that plugins get. */
function useOf(id: string, peer: Peer, release: Measurement, all: Measurement): string | undefined {
  const { owner, name, isInstance } = split(id);
  if (all[id] === 'module') return `() => require('${id}')`;
  if (owner === undefined || all[id] === 'interface' || (all[id] === 'field' && !release[id])) return undefined;
  if (!isInstance) {
    const module = id.replace(/\..*/, '');
    // Where its owner is missing too, the finding about the owner is the one that counts.
    return release[owner] && release[owner] !== 'interface'
      ? `() => require('${module}')${id.slice(module.length)}.use`
      : undefined;
  }
  if (!release[owner] || release[id] === 'field') return undefined;
  const handedAs = (type?: string): Handover | undefined =>
    peer.hands?.find((each) => each.type === type && !each.called);
  const direct = handedAs(owner);
  if (direct) return pluginReading(direct, name);
  const link = Object.entries(peer.links ?? {}).find(
    ([from, { type }]) => type === owner && release[from] && handedAs(split(from).owner),
  )?.[0];
  if (link === undefined) return undefined;
  const step = split(link).name + (release[link] === 'function' ? '()' : '');
  return pluginReading(handedAs(split(link).owner) as Handover, `${step}.${name}`);
}

async function sweep(peer: Peer, version: string, all: Measurement): Promise<string> {
  const release = JSON.parse(measure(peer, version)) as Measurement;
  const uses = Object.keys(all).flatMap((id) => {
    const code = useOf(id, peer, release, all);
    return code === undefined ? [] : [{ id, code }];
  });
  const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-sweep-'));
  try {
    const manifest = { engines: { node: '>=24' }, peerDependencies: { [peer.name]: version } };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    writeFileSync(join(folder, 'index.js'), uses.map(({ code }, i) => `exports.use${i} = ${code};\n`).join(''));
    const { packages } = await check({ path: folder });
    const obstacles = packages[0]?.sdks.find(({ sdk }) => sdk === peer.name)?.obstacles ?? [];
    const reported = new Set(obstacles.map(({ line }) => uses[line - 1]?.id));
    const ids = uses.map(({ id }) => id);
    // An `interface` has instances, but is not exported.
    const has = (id: string): boolean => release[id] !== undefined && release[id] !== 'interface';
    const absent = ids.filter((id) => !has(id));
    const missed = absent.filter((id) => !reported.has(id));
    const blamed = ids.filter((id) => has(id) && reported.has(id));
    for (const [label, wrong] of Object.entries({ missed, blamed })) {
      if (wrong.length > 0) console.error(`${peer.name} ${version} ${label}: ${wrong.slice(0, 20).join(' ')}`);
    }
    if (missed.length > absent.length * 0.02 || blamed.length > 0) process.exitCode = 1;
    return `${version}: ${absent.length - missed.length}/${absent.length}, ${blamed.length}/${ids.length - absent.length}`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const named = process.argv.slice(2);
console.log('Each cell: the absent that were reported, then the present that were reported.');
for (const peer of PEERS.filter(({ name }) => named.length === 0 || named.includes(name))) {
  const { published, steps, seeds } = await releasesOf(peer);
  const versions = steps.map(({ version }) => version);
  const all = Object.assign({}, ...new Set(measureAll(peer, versions, seeds))) as Measurement;
  const chosen = [0, published.length >> 1, published.length - 1].map((i) => published[i] as string);
  install(peer.name, chosen, peer.companions);
  const cells: string[] = [];
  for (const version of chosen) cells.push(await sweep(peer, version, all));
  console.log(`| \`${peer.name}\` | ${cells.join(' | ')} |`);
}
