import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import type { ts as TypeScript } from 'ts-morph';
import type { Release } from './releases.ts';

/** A package that is installed under `root`. `nodeTypes` is the folder of `@types/node`, if the consumer has it. */
export interface Installation {
  root: string;
  name: string;
  nodeTypes?: string;
}

/** Compiles consumers with one release, through its API: `tsc` would stop at a syntax error in a dependency. */
export class ConsumerCompiler {
  readonly #ts: typeof TypeScript;
  readonly #libFolder: string;
  /** Parsing the DOM library takes longer than checking most packages. */
  readonly #libs = new Map<string, TypeScript.SourceFile | undefined>();

  constructor({ libFolder }: Release) {
    this.#libFolder = libFolder;
    this.#ts = createRequire(import.meta.url)(join(libFolder, 'typescript.js')) as typeof TypeScript;
  }

  /** Imports every entry of the package. Gives the errors in its own files, and whether it is found at all. */
  errorsIn({ root, name, nodeTypes }: Installation): string[] {
    const ts = this.#ts;
    const folder = join(root, 'node_modules', name);
    const knowsExports = ts.versionMajorMinor >= '4.7';
    const imports = subpathsOf(folder).map((subpath, index) => `import * as entry${index} from '${name}${subpath}';\n`);
    const consumers = (knowsExports ? ['main.mts', 'main.cts'] : ['main.ts']).map((file) => join(root, file));
    for (const file of consumers) writeFileSync(file, imports.join(''));
    const typeRoot = join(root, 'node_modules/@types');
    if (nodeTypes && !existsSync(join(typeRoot, 'node'))) {
      mkdirSync(typeRoot, { recursive: true });
      symlinkSync(nodeTypes, join(typeRoot, 'node'));
    }

    const program = this.#program(consumers, {
      strict: true,
      noEmit: true,
      esModuleInterop: true,
      target: ts.ScriptTarget.ESNext,
      types: nodeTypes ? ['node'] : [],
      typeRoots: [typeRoot],
      ...(knowsExports ? { module: ts.ModuleKind.NodeNext } : { module: ts.ModuleKind.ESNext, moduleResolution: 2 }),
    });
    const isOwn = (path: string): boolean =>
      path.startsWith(`${folder}/`) && !path.includes('/node_modules/', folder.length);
    return program
      .getSourceFiles()
      .filter(({ fileName }) => isOwn(fileName) || fileName === consumers[0])
      .flatMap((file) =>
        [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
          .map(({ start = 0, code }) => ({ line: file.getLineAndCharacterOfPosition(start).line + 1, code }))
          .filter(({ line }) => isOwn(file.fileName) || line === 1)
          .map(({ line, code }) => `${relative(folder, file.fileName)}:${line} TS${code}`),
      );
  }

  #program(roots: readonly string[], options: TypeScript.CompilerOptions): TypeScript.Program {
    const host = this.#ts.createCompilerHost(options);
    const getSourceFile: typeof host.getSourceFile = (path, ...rest) => {
      if (!path.startsWith(this.#libFolder)) return host.getSourceFile(path, ...rest);
      if (!this.#libs.has(path)) this.#libs.set(path, host.getSourceFile(path, ...rest));
      return this.#libs.get(path);
    };
    return this.#ts.createProgram(roots, options, { ...host, getSourceFile });
  }
}

/** What follows the name of a package in the specifier of each entry, the main one first. */
function subpathsOf(folder: string): string[] {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { exports?: unknown };
  if (!exports) {
    const scripts = readdirSync(folder).filter((file) => file.endsWith('.js'));
    const typed = scripts.filter((file) => existsSync(join(folder, file.replace(/js$/, 'd.ts'))));
    return ['', ...typed.map((file) => `/${file}`)];
  }
  const keys = Object.keys(exports).filter((key) => /^\.\/[^*]*[^*/]$/.test(key) && !key.endsWith('.json'));
  return ['', ...keys.map((key) => key.slice(1))];
}
