import { ancestorsOf, isInside, parentOf, resolvePath } from '../text/paths.ts';
import type { Disk } from '../project/disk.ts';
import { installedPackage } from '../project/installed.ts';
import { readJsonFileIfSound } from '../project/json-file.ts';
import { branchesOf, fillPattern, matchSubpath, subpathsOf } from './conditions.ts';

/** Whether `require` of an installed dependency leads to an ES module on a release that cannot require one. */
export function requiresEsModule(specifier: string, from: string, disk: Disk): boolean {
  const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const installed = installedPackage(name, parentOf(from), disk);
  if (!installed) return false;
  const { exports, main } = installed.manifest.value;
  const target =
    exports === undefined
      ? `.${rest || `/${typeof main === 'string' ? main : 'index.js'}`}`
      : exported(exports, `.${rest}`);
  if (target === undefined || /\.(cjs|json|node)$/.test(target)) return false;
  if (target.endsWith('.mjs')) return true;

  const file = resolvePath(installed.directory, target);
  const folders = ancestorsOf(file).filter(
    (folder) => folder === installed.directory || isInside(installed.directory, folder),
  );
  const nearest = folders.map((folder) => readJsonFileIfSound(`${folder}/package.json`, disk)).find(Boolean);
  return nearest?.value.type === 'module';
}

function exported(exports: unknown, subpath: string): string | undefined {
  const subpaths = subpathsOf(exports);
  const match = matchSubpath(subpaths, subpath);
  const branches = match ? branchesOf(subpaths[match.key], 'require') : [];
  const branch = branches.find(({ needs }) => needs.length === 0) ?? branches[0];
  return match && branch && fillPattern(branch.target, match.star);
}
