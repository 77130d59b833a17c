import type { SourceFile } from 'typescript/ast';
import type { API, Diagnostic, Program, Snapshot } from 'typescript/sync';
import { cached } from '../collections/cached.ts';
import { groupBy } from '../collections/multimap.ts';
import { Pipeline, requestOf } from './pipelining.ts';
import { compilerPath, PARSING, requestFor, type SourceText } from './requests.ts';
import { createProgram } from './typed-program.ts';

export interface ParsedFile extends SourceText {
  root: SourceFile;
  errors: readonly Pick<Diagnostic, 'code' | 'pos' | 'text'>[];
}

/** The code of the one error of a file whose tree the compiler could not hand over. Its `root` is then empty. */
export const NO_TREE = -1;

const pipelineOf = cached((api: API) => new Pipeline(api));

/** Even under `noResolve`, the compiler would look on disk for each import. */
const idleResolverOf = cached((api: API) =>
  api.createModuleResolver({}, { moduleResolutions: { fallback: 'unresolved', entries: [] } }),
);

/**
 * Parses files side by side. `meanwhile` runs while the compiler does that, and `onParsed` gets each file while the next
 * is sent. Neither may use the compiler, which holds the trees until the snapshot is disposed of.
 */
export function parseTogether(
  api: API,
  given: readonly SourceText[],
  onParsed: (file: ParsedFile) => void,
  meanwhile: () => void = () => undefined,
): Snapshot {
  // Files of like size follow each other, so that neither side waits long for the other.
  const sources = given.toSorted((a, b) => b.text.length - a.text.length);
  const request = requestFor(sources, [], { ...PARSING, noLib: true, noResolve: true, types: [] });
  const [pipeline, decode, resolver] = [pipelineOf(api), decoderOf(api), idleResolverOf(api)];
  const { snapshot, program } = pipeline.overlap(() => createProgram(api, request, resolver), meanwhile);
  const { method, params } = requestOf(program.getSourceFile.gen('/unknown.js'));
  const answers = pipeline.answers([
    requestOf(program.getSyntacticDiagnostics.gen()),
    ...sources.map(({ path }) => ({ method, params: { ...params, file: compilerPath(path) } })),
  ]);
  let errors = new Map<string | undefined, Diagnostic[]>();
  const refused: SourceText[] = [];
  let index = -1;
  for (const answer of answers) {
    const source = sources[index++];
    if (answer instanceof Error) {
      // The compiler panics as it encodes some malformed files, and then goes on.
      if (!source || !answer.message.startsWith('panic:')) throw answer;
      refused.push(source);
    } else if (!source) {
      errors = groupBy(
        (JSON.parse(answer.toString() || 'null') as Diagnostic[] | null) ?? [],
        ({ fileName }) => fileName,
      );
    } else if (answer.length > 0) {
      const root = decode(answer);
      onParsed({ ...source, root, errors: (errors.size > 0 && errors.get(root.fileName)) || [] });
    }
  }
  for (const source of refused) onParsed(withoutTree(api, source, errors.get(compilerPath(source.path))?.[0]));
  return snapshot;
}

/**
 * Makes a tree of an answer, as the client would, but without listing it in the client's cache, which takes longer than
 * indexing it. The client's class is not exported, so it is taken from an empty file.
 */
const decoderOf = cached((api: API) => {
  const sample = api.createSourceFile('/empty.js', '').sourceFile;
  const Decoded = sample.constructor as new (bytes: Buffer, text: unknown, timing: undefined, api: API) => SourceFile;
  return (bytes: Buffer): SourceFile => new Decoded(bytes, Reflect.get(sample, '_decoder'), undefined, api);
});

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
