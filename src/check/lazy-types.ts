import { isAbsolute } from 'node:path';
import type { Program } from 'typescript/sync';
import type { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import { cached } from '../collections/cached.ts';
import { areTooManyToHold, batchesOf } from '../compiler/batches.ts';
import type { Compiler, ParsedFile } from '../compiler/compiler.ts';
import type { ConfiguredSdk, Disk } from '../project/index.ts';
import { parentOf, resolvePath } from '../text/paths.ts';

/**
 * Makes the typed program of a package when it is first asked for. A package that is too large to hold at once gets one
 * for the file in question and a batch of those after it. A question about an earlier file gets the whole, for good.
 */
export function lazyTypedProgram(
  code: PackageCode,
  compiler: Compiler,
  disk: Disk,
  sdks: readonly ConfiguredSdk[],
): (about?: Source) => Program {
  let build: ((roots: readonly ParsedFile[]) => Program) | undefined;
  let whole: Program | undefined;
  let part: { program: Program; paths: ReadonlySet<string>; index: number } | undefined;
  return (about) => {
    if (whole) return whole;
    if (about && part?.paths.has(about.file.path)) return part.program;
    build ??= programBuilder(code, compiler, disk, sdks);
    const files = [...code.sources.values()].map(({ parsed }) => parsed);
    const index = about && compiler.isForOneCheck && areTooManyToHold(files) ? files.indexOf(about.parsed) : -1;
    if (index <= (part?.index ?? -1)) return (whole = build(files));
    const [batch = []] = batchesOf(files.slice(index));
    const program = build([...new Set([...files.filter(mayDeclareGlobals), ...batch])]);
    part = { program, paths: new Set(program.getSourceFileNames()), index };
    return program;
  };
}

/** What such a file declares holds in files that do not import it. */
const mayDeclareGlobals = cached(
  ({ root, text }: ParsedFile): boolean =>
    !(root.externalModuleIndicator ?? /\brequire\(|\bexports\b/.exec(text)) ||
    /\bdeclare\s+(?:global|module)\b/.test(text),
);

function programBuilder(
  { sources: byPath, layout }: PackageCode,
  compiler: Compiler,
  disk: Disk,
  sdks: readonly ConfiguredSdk[],
): (roots: readonly ParsedFile[]) => Program {
  const sources = [...byPath.values()];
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
  // An import may lead to a source that is no root, and whose text is not that on disk.
  const rewritten = sources.flatMap(({ parsed }) => (parsed.onDisk ? [] : parsed));
  return (roots) =>
    compiler.typedProgram([...roots, ...hosts], [...overlay, ...rewritten], options, layout, layout.target.typings);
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
