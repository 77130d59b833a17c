// Reads manifests, promises, workspaces and configuration, and lists what each packer ships.
// It never parses code or resolves a specifier.
export { createDisk, type Disk } from './disk.ts';
export { installedPackage, productionDependencies, type Dependency, type InstalledPackage } from './installed.ts';
export { faultAt, readJsonFile } from './json-file.ts';
export { findPackage, loadProject, type LoadOptions } from './load.ts';
export type * from './model.ts';
