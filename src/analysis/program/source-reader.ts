import { cached } from '../../collections/cached.ts';
import type { Compiler, ParsedFile } from '../../compiler/compiler.ts';
import { type SourceText } from '../../compiler/compiler.ts';
import type { ModuleReader } from '../../modules/graph.ts';
import type { CodeFile, Layout } from '../../modules/layout/model.ts';
import type { Fault } from '../../text/input-error.ts';
import { Lines } from '../../text/lines.ts';
import type { Tree } from '../syntax/tree.ts';
import { textsReadBy } from './computed-paths.ts';
import { parseAsEngines } from './engine-syntax.ts';
import { loadsIn, prepareLoads, type Load } from './loads.ts';
import { hasJsx, makeSource, type Source } from './source.ts';

const isUmd = cached(({ text }: Tree) => text.slice(0, 2000).includes('define.amd'));

/** Reads and parses the files of a package, each once. */
export class SourceReader implements ModuleReader<Source, Load> {
  readonly #layout: Layout;
  readonly #compiler: Compiler;
  readonly #readText: (path: string) => SourceText | Fault;
  readonly #parsed = new Map<string, Source | undefined>();
  readonly #exported: ReadonlySet<string>;
  readonly #unread = new Map<string, Fault>();

  constructor(layout: Layout, compiler: Compiler, readText: (path: string) => SourceText | Fault) {
    this.#layout = layout;
    this.#exported = new Set(layout.entries.flatMap(({ file, isMapped }) => (isMapped ? file : [])));
    this.#compiler = compiler;
    this.#readText = readText;
  }

  read(paths: readonly string[]): void {
    const texts: SourceText[] = [];
    for (const path of paths) {
      if (this.#parsed.has(path) || !this.#layout.files.has(path)) continue;
      this.#parsed.set(path, undefined);
      const text = this.#readText(path);
      if ('text' in text) texts.push(text);
      else this.#unread.set(path, text);
    }
    const sourceOf = (parsed: ParsedFile): Source =>
      makeSource(this.#layout.files.get(parsed.path) as CodeFile, parsed);
    // While the compiler sends the next file, there is time for all that needs no other.
    const prepare = (parsed: ParsedFile): void => prepareLoads(sourceOf(parsed), this.#layout);
    for (const parsed of parseAsEngines(this.#compiler, texts, prepare))
      this.#parsed.set(parsed.path, sourceOf(parsed));
  }

  moduleAt(path: string, certain: boolean): Source | undefined {
    const source = this.#parsed.get(path);
    return source && !source.error && (certain || this.otherToolOf(path) === undefined) ? source : undefined;
  }

  /** Why a file looks made for some other tool, which counts where nothing is seen to load it. */
  otherToolOf(path: string): string | undefined {
    const source = this.#parsed.get(path);
    if (!source) return undefined;
    const { file, format, tree, error } = source;
    if (error)
      return /@flow\b|<%|\{\{[\s#]*[\w.]+.*\}\}/.test(tree.text) ? 'a template, or code for a compiler' : undefined;
    if (file.build || file.language !== 'js') return undefined;
    if (hasJsx(tree)) return 'JSX, which needs a compiler';
    // A pattern in `exports` offers it to Node.js, whatever it looks like.
    if (this.#exported.has(path)) return undefined;
    if (format === 'module' && file.format !== 'module')
      return 'an ES module for bundlers, as no manifest marks it as one';
    return isUmd(tree) ? 'a UMD build for a script tag' : undefined;
  }

  textsReadBy(source: Source): string[] {
    return textsReadBy(source, this.#layout);
  }

  edgesOf(source: Source): Load[] {
    return loadsIn(source, this.#layout);
  }

  /** Why a file could not be read or parsed, if it could not. */
  faultOf(path: string): Fault | undefined {
    const { error, tree } = this.#parsed.get(path) ?? {};
    if (!error || !tree) return this.#unread.get(path);
    return { file: path, ...new Lines(tree.text).positionAt(error.pos), message: error.problem };
  }
}
