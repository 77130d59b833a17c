import { ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync';
import { rowOf, tableOf } from '../analysis/syntax/node-table.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { createProgram } from '../compiler/typed-program.ts';
import type { DeclarationFile } from './declaration-file.ts';
import type { IsAssignable } from './uses/index.ts';

const CONSUMER_OPTIONS = {
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  strict: true,
  types: [],
};

/** Lends a test of assignability among `files`. The checker is started only if the test is called. */
export function withAssignability<Result>(
  compiler: Compiler,
  files: readonly DeclarationFile[],
  use: (isAssignable: IsAssignable) => Result,
): Result {
  let made: ReturnType<typeof createProgram> | undefined;
  try {
    return use((file, ...nodes) => {
      const texts = files.map(({ path, text }) => [path, text] as const);
      const { program } = (made ??= createProgram(compiler.api, {
        roots: new Map(texts),
        layer: Object.fromEntries(texts),
        compilerOptions: CONSUMER_OPTIONS,
      }));
      const root = program.getSourceFile(file.path);
      const { checker } = program.getProject();
      // The same text has the same rows in every program.
      const [source, target] = nodes.map((node) => root && checker.getTypeAtLocation(tableOf(root).node(rowOf(node))));
      return !source || !target || checker.isTypeAssignableTo(source, target);
    });
  } finally {
    made?.snapshot.dispose();
  }
}
