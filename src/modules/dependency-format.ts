import type { Disk } from '../project/disk.ts';
import type { Target } from '../sdk/target.ts';
import { formatReader } from './file-kinds.ts';
import { diskTree } from './file-tree.ts';
import { Resolver } from './resolver.ts';

/** Whether `require` of an installed dependency leads to an ES module on a release that cannot require one. */
export function requiresEsModule(specifier: string, referrer: string, target: Target, disk: Disk): boolean {
  if (/^[.#/]/.test(specifier)) return false;
  const found = new Resolver(target, diskTree(disk)).resolve(specifier, referrer, 'require');
  const file = (found.find(({ needs }) => needs.length === 0) ?? found[0])?.file;
  return file !== undefined && !/\.(?:json|node)$/.test(file) && formatReader('/', disk)(file) === 'module';
}
