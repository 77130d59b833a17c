declare module 'npm-packlist' {
  import type { EventEmitter } from 'node:events';

  /** As much of an Arborist node as the walker reads. */
  interface Tree {
    path: string;
    package: { main?: string; browser?: string; files?: string[]; bin?: Record<string, string> };
    isProjectRoot: true;
  }

  class Walker extends EventEmitter<{ done: [files: string[]]; error: [error: NodeJS.ErrnoException] }> {
    constructor(tree: Tree, options: { path: string; isPackage: true; prefix?: string; workspaces?: string[] });
    start(): this;
    /** Turns the manifest into rules. A walk does so itself when it meets package.json. */
    processPackage(done: () => void): void;
    /** Whether the rules of the package's top folder keep a file, or with `partial`, something in a folder. */
    filterEntry(path: string, partial?: boolean): boolean;
  }

  const packlist: { Walker: typeof Walker };
  export default packlist;
}
