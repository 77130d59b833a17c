import { PackageCode } from '../analysis/program/package-code.ts';
import type { Compiler, SourceText } from '../compiler/compiler.ts';
import { installedFiles } from '../modules/installed-files.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { Disk } from '../project/index.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { exceededLimit } from './limits.ts';

export function readCode(layout: Layout, compiler: Compiler, disk: Disk): PackageCode {
  return new PackageCode(layout, compiler, (path) => readSource(path, disk, compiler));
}

/** The text of a file for the compiler, or why it cannot be checked. One that `compiler` has parsed has passed the limits. */
export function readSource(path: string, disk: Disk, compiler?: Compiler): SourceText | Fault {
  try {
    const text = disk.read(path);
    if (text === undefined) return { file: path, message: 'No such file.' };
    const parsed = compiler?.lastParsed(path);
    if (parsed?.text === text) return parsed;
    // The compiler counts bad bytes in its own way, so it is given the text as it was decoded here.
    return exceededLimit(path, text) ?? { path, text, onDisk: !(path in disk.overlay) && !text.includes('\uFFFD') };
  } catch (error) {
    if (error instanceof InputError) return error.fault;
    throw error;
  }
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
