import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import type { Program } from 'typescript/sync';
import { PackageCode } from '../analysis/program/package-code.ts';
import type { Compiler, SourceText } from '../compiler/compiler.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { ConfiguredSdk, Disk } from '../project/index.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { exceededLimit } from './limits.ts';

export function readCode(layout: Layout, compiler: Compiler, disk: Disk): PackageCode {
  return new PackageCode(layout, compiler, (path): SourceText | Fault => {
    try {
      const text = disk.read(path);
      if (text === undefined) return { file: path, message: 'No such file.' };
      // The compiler counts bad bytes in its own way, so it is given the text as it was decoded here.
      return exceededLimit(path, text) ?? { path, text, onDisk: !(path in disk.overlay) && !text.includes('\uFFFD') };
    } catch (error) {
      if (error instanceof InputError) return error.fault;
      throw error;
    }
  });
}

/** Makes the typed program of a package when it is first asked for. */
export function lazyTypedProgram(
  code: PackageCode,
  compiler: Compiler,
  disk: Disk,
  sdks: readonly ConfiguredSdk[],
): () => Program {
  let program: Program | undefined;
  return () => {
    if (program) return program;
    const sources = [...code.sources.values()];
    const overlay = Object.entries(disk.overlay).map(([path, text]) => ({ path, text, onDisk: false }));
    // No import leads to the declaration file of a host.
    const hosts = sdks.flatMap(({ typings: path = '' }) =>
      isAbsolute(path) ? [{ path, text: disk.read(path) ?? '', onDisk: true }] : [],
    );
    const options = sources.find(({ file }) => file.build?.options.paths)?.file.build?.options;
    return (program = compiler.typedProgram(
      [...sources.map(({ parsed }) => parsed), ...hosts],
      overlay,
      options,
      code.layout,
      code.layout.target.typings,
    ));
  };
}

export function readDependency(specifier: string, from: string): string | undefined {
  try {
    return readFileSync(createRequire(from).resolve(specifier), 'utf8');
  } catch {
    return undefined;
  }
}
