declare module 'npm-packlist' {
  import type { EventEmitter } from 'node:events';

  /** As much of an Arborist node as the walker reads. */
  export interface Tree {
    path: string;
    package: { main?: string; browser?: string; files?: string[]; bin?: Record<string, string> };
    isProjectRoot: true;
  }

  export interface WalkerOptions {
    path: string;
    isPackage?: boolean;
    prefix?: string;
    workspaces?: string[];
  }

  export interface Candidate {
    entry: string;
    file: boolean;
    dir: boolean;
  }

  /** Walks one folder, and makes a walker for each folder in it. */
  class Walker extends EventEmitter<{ done: [files: string[]] }> {
    constructor(tree: Tree, options: WalkerOptions);
    readonly tree: Tree;
    readonly path: string;
    start(): this;
    onReaddir(names: string[]): void;
    addIgnoreFile(name: string, done: () => void): void;
    onReadIgnoreFile(name: string, text: string, done: () => void): void;
    injectRules(name: string | symbol, rules: string[], done?: () => void): void;
    /** Whether the rules keep a file, or with `partial`, something in a folder. A walker asks its parent with `name`. */
    filterEntry(path: string, partial?: boolean, name?: string): boolean;
    stat(candidate: Candidate, done: () => void): void;
    onstat(candidate: Candidate & { st: { isFile(): boolean; isDirectory(): boolean } }, done: () => void): void;
    walker(name: string, options: object, done: () => void): void;
    walkerOpt(name: string, options: object): WalkerOptions;
    sort(a: string, b: string): number;
  }

  const packlist: { Walker: typeof Walker };
  export default packlist;
}
