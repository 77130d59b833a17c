import { isAbsolute } from 'node:path';
import type { Program } from 'typescript/sync';
import { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import type { Compiler, SourceText } from '../compiler/compiler.ts';
import { installedFiles } from '../modules/installed-files.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { ConfiguredSdk, Disk } from '../project/index.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { parentOf, resolvePath } from '../text/paths.ts';
import { exceededLimit } from './limits.ts';

export function readCode(layout: Layout, compiler: Compiler, disk: Disk): PackageCode {
  return new PackageCode(layout, compiler, (path) => readSource(path, disk));
}

/** The text of a file for the compiler, or why it cannot be checked. */
export function readSource(path: string, disk: Disk): SourceText | Fault {
  try {
    const text = disk.read(path);
    if (text === undefined) return { file: path, message: 'No such file.' };
    // The compiler counts bad bytes in its own way, so it is given the text as it was decoded here.
    return exceededLimit(path, text) ?? { path, text, onDisk: !(path in disk.overlay) && !text.includes('\uFFFD') };
  } catch (error) {
    if (error instanceof InputError) return error.fault;
    throw error;
  }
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
    const overlay = Object.entries({ ...specialFilesNear(sources, disk), ...disk.overlay }).map(([path, text]) => ({
      path,
      text,
      onDisk: false,
    }));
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

/** Empty texts in place of the named pipes that imports may lead to. The compiler would wait on one for ever. */
function specialFilesNear(sources: readonly Source[], disk: Disk): Record<string, string> {
  const folders = new Set(
    sources.flatMap(({ file, tree }) => [
      parentOf(file.path),
      ...tree
        .pathStrings()
        .flatMap(({ text }) =>
          text.startsWith('.')
            ? [parentOf(resolvePath(parentOf(file.path), text)), resolvePath(parentOf(file.path), text)]
            : [],
        ),
    ]),
  );
  const listed = [...folders]
    .filter((folder) => !folder.includes('\0'))
    .flatMap((folder) => disk.list(folder).special.map((name) => `${folder}/${name}`));
  return Object.fromEntries(listed.map((path) => [path, '']));
}

/** Gives the text of the file of an installed dependency that a specifier leads to. */
export function dependencyReader(
  { target }: Layout,
  disk: Disk,
): (specifier: string, from: string) => string | undefined {
  return (specifier, from) => {
    const [found] = installedFiles(specifier, from, 'require', target, disk);
    return found && disk.read(found.file);
  };
}
