import type { LoadMethod } from './conditions.ts';
import { isTypeScript } from './file-kinds.ts';

/** What decides which releases of Node.js can load a file, once a specifier has led to it. */
export interface LoadedFile {
  path: string;
  /** What its extension or the nearest package.json says that it is. */
  declared: 'commonjs' | 'module' | 'undecided';
  /** It has `import`, `export` or other syntax that only an ES module may have. */
  hasModuleSyntax: boolean;
  /** It has top-level `await`, or imports a module that has. */
  isAsync?: boolean;
  /** It is under node_modules for whoever loads it, as the files of a published package are. */
  isInstalled: boolean;
}

/** The features that a release needs to load a file. For `import`, ES modules themselves are taken as given. */
export function featuresToLoad(file: LoadedFile, method: LoadMethod): string[] {
  const { path, declared, hasModuleSyntax, isAsync, isInstalled } = file;
  if (/\.(?:json|node)$/.test(path)) return [];
  if (isTypeScript(path) && isInstalled) return ['modules.typescriptInDependency'];
  const stripping = isTypeScript(path) ? ['modules.typescript'] : [];
  const hasNoExtension = !/\.[^/.]+$/.test(path);
  const isDetected = declared === 'undecided' && hasModuleSyntax;
  if (method === 'import') {
    if (hasNoExtension && declared === 'module') return ['modules.extensionlessEsm'];
    if (hasNoExtension && !isDetected) return ['modules.importExtensionless'];
    return [...stripping, ...(isDetected ? ['modules.detectSyntax'] : [])];
  }
  if (hasNoExtension && declared === 'module' && !hasModuleSyntax) return ['modules.extensionlessCommonjs'];
  if (declared !== 'module' && !isDetected) return stripping;
  if (isAsync) return ['modules.requireAsyncEsm'];
  if (isDetected) return [...stripping, 'modules.requireTypelessEsm'];
  return [...stripping, hasNoExtension ? 'modules.requireExtensionlessEsm' : 'modules.requireEsm'];
}
