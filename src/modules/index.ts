// Finds a package's files as a target would: entry points, the resolver and the module graph.
// It knows no syntax tree and no changelog: releases appear only as the ids of the features that select them.
import { cached } from '../collections/cached.ts';
import type { Package } from '../project/model.ts';
import type { PackageRoot } from '../project/package-root.ts';
import { browsersTarget } from '../sdk/browsers/target.ts';
import { bundlerTarget, hasBundlerEntry } from '../sdk/library/target.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import type { Target } from '../sdk/target.ts';
import { readLayout } from './layout/layout.ts';
import type { Layout } from './layout/model.ts';

export type * from './layout/model.ts';
export type { ResolvedFile } from './resolver.ts';

/** A package as each of its targets sees it. The result is kept for as long as the package is. */
export function layoutsOf(pkg: Package): Layout[] {
  return targetsOf(pkg).map((target) => layoutsIn(pkg.root)(target));
}

const layoutsIn = cached((root: PackageRoot) => cached((target: Target) => readLayout(root, target)));

/** Whether any target has a file among its own. */
export function hasFile(pkg: Package, path: string): boolean {
  return layoutsOf(pkg).some(({ files }) => files.has(path));
}

/** The runtimes that load a package. */
function targetsOf({ floors, manifest }: Package): Target[] {
  const isForBrowsers = floors.some(({ sdk, unchecked }) => sdk === browsersTarget.name && !unchecked);
  const hasLibrary = floors.some(
    ({ sdk, kind }) => ['peer', 'dependency', 'configured'].includes(kind) || sdk === 'vscode',
  );
  const isForBundlers = hasLibrary && hasBundlerEntry(manifest?.value ?? {});
  return [nodeTarget, ...(isForBrowsers ? [browsersTarget] : []), ...(isForBundlers ? [bundlerTarget] : [])];
}
