import type { CheckOptions } from '../findings/result.ts';
import type { LoadOptions } from '../project/load.ts';
import { normalizePath } from '../text/paths.ts';

export type ProjectQuery = Pick<LoadOptions, 'path' | 'cwd' | 'sdk' | 'include' | 'alone' | 'customRules'>;

export function queryOf({ path = '.', cwd = process.cwd(), sdk, include, customRules }: CheckOptions): ProjectQuery {
  // A link may lead elsewhere by the next check.
  return { path: normalizePath(path, cwd), cwd, sdk, include, customRules };
}

export function overlayOf({ overlay = {}, cwd }: CheckOptions): Record<string, string> {
  return Object.fromEntries(Object.entries(overlay).map(([file, text]) => [normalizePath(file, cwd), text]));
}
