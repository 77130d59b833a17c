import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../src/project/cache-folder.ts';
import { createDisk, installedPackage } from '../../src/project/index.ts';
import { entriesOf } from '../../src/verify/entries.ts';
import type { Verification, VerifiedPackage } from '../../src/verify/index.ts';
import { repositoryPath } from '../node-data/repository.ts';
import { INSTALLED_BEFORE } from './packages.ts';

export interface RealRuns {
  verified: VerifiedPackage;
  /** The copy that ran, with its dependencies around it. */
  directory: string;
  /** The files that its entries lead to. */
  entryFiles: ReadonlySet<string | undefined>;
}

/** What `sdkcheck verify` says of a published release. It is slow, so the answer and the install are kept. */
export function realRuns(spec: string, refresh: boolean): RealRuns {
  const folder = join(cacheFolder(), 'agreement', spec.replace('/', '+'));
  const [answer, consumer] = [join(folder, 'verify.json'), join(folder, 'consumer')];
  if (refresh || !existsSync(answer)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    const tarball = execFileSync('npm', ['pack', '--silent', spec], options).trim();
    const args = [repositoryPath('bin/sdkcheck.js'), 'verify', tarball, '--format', 'json', '--keep', consumer];
    const env = { ...process.env, npm_config_before: INSTALLED_BEFORE };
    const { stdout, stderr } = spawnSync(process.execPath, args, { ...options, env });
    if (stdout === '') throw new Error(`verify failed on ${spec}: ${stderr}`);
    writeFileSync(answer, stdout);
  }
  const [verified] = (JSON.parse(readFileSync(answer, 'utf8')) as Verification).packages;
  if (!verified?.name || verified.skipped) throw new Error(`${spec} was not run: ${verified?.skipped}`);
  const disk = createDisk();
  const installed = installedPackage(verified.name, consumer, disk);
  if (!installed) throw new Error(`${spec} is gone from ${consumer}; pass --refresh`);
  const entries = entriesOf({ folder: consumer, name: verified.name, installed }, disk);
  const ran = entries.filter(({ name }) => verified.entries.some((entry) => entry.name === name));
  return { verified, directory: installed.directory, entryFiles: new Set(ran.map(({ file }) => file)) };
}
