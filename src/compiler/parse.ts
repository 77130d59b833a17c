import type { SourceFile } from 'typescript/ast';
import type { API, Diagnostic, Program, Snapshot } from 'typescript/sync';
import { cached } from '../collections/cached.ts';
import { groupBy } from '../collections/multimap.ts';
import { Pipeline } from './pipelining.ts';
import { compilerPath, PARSING, requestFor, type SourceText } from './requests.ts';
import { createProgram } from './typed-program.ts';

export interface ParsedFile extends SourceText {
  root: SourceFile;
  errors: readonly Pick<Diagnostic, 'code' | 'pos' | 'text'>[];
}

/** The code of the one error of a file whose tree the compiler could not hand over. Its `root` is then empty. */
export const NO_TREE = -1;

/** Requests for trees that are sent before their turn. Together they fit in the smallest buffer of a pipe. */
const FILES_AHEAD = 8;

const pipelineOf = cached((api: API) => new Pipeline(api));

/**
 * Parses files side by side. `meanwhile` runs while the compiler does that, and `onParsed` gets each file while the next
 * is sent. The compiler holds the trees until the snapshot is disposed of.
 */
export function parseTogether(
  api: API,
  given: readonly SourceText[],
  onParsed: (file: ParsedFile) => void,
  meanwhile?: () => void,
): Snapshot {
  // Files of like size follow each other, so that neither side waits long for the other.
  const sources = given.toSorted((a, b) => b.text.length - a.text.length);
  const request = requestFor(sources, [], { ...PARSING, noLib: true, noResolve: true, types: [] });
  const pipeline = pipelineOf(api);
  const { snapshot, program } = createProgram(api, request, meanwhile && { pipeline, meanwhile });
  const askFor = (source: SourceText | undefined): void =>
    source && pipeline.sendAhead(program.getSourceFile.gen(compilerPath(source.path)));
  pipeline.sendAhead(program.getSyntacticDiagnostics.gen());
  sources.slice(0, FILES_AHEAD).forEach(askFor);
  const errors = groupBy(program.getSyntacticDiagnostics(), ({ fileName }): string | undefined => fileName);
  for (const [index, source] of sources.entries()) {
    const root = treeIn(program, source);
    askFor(sources[index + FILES_AHEAD]);
    if (root instanceof Error) onParsed(withoutTree(api, source, errors.get(compilerPath(source.path))?.[0]));
    else if (root) onParsed({ ...source, root, errors: (errors.size > 0 && errors.get(root.fileName)) || [] });
  }
  return snapshot;
}

/** The compiler panics as it encodes some malformed files, and then goes on. */
function treeIn(program: Program, { path }: SourceText): SourceFile | Error | undefined {
  try {
    return program.getSourceFile(compilerPath(path));
  } catch (error) {
    if (error instanceof Error && error.message.startsWith('panic:')) return error;
    throw error;
  }
}

function withoutTree(api: API, source: SourceText, first: Diagnostic | undefined): ParsedFile {
  const { pos = 0, text = 'The compiler cannot read it.' } = first ?? {};
  const root = api.createSourceFile(compilerPath(source.path), '').sourceFile;
  return { ...source, root, errors: [{ code: NO_TREE, pos, text }] };
}

/**
 * Keeps the nodes of a tree that the compiler has let go of valid in questions about types. Each parse has a new id, but
 * the same text has the same rows, so the tree takes the id of its twin in the current program.
 */
export function followTwin({ root, path }: ParsedFile, current: () => Program): void {
  const idIn = cached((program: Program): unknown => {
    // The symbol of a module has the id, which spares sending its tree again. The exact pin on `typescript` keeps this true.
    const [declaration] = program.getProject().checker.getSymbolOfSourceFile(compilerPath(path))?.declarations ?? [];
    if (declaration?.index === 1) return `#${Reflect.get(declaration, 'sourceFileId')}`;
    return Reflect.get(program.getSourceFile(compilerPath(path)) ?? {}, 'handleFileKey');
  });
  Object.defineProperty(root, 'handleFileKey', { get: () => idIn(current()) });
}
