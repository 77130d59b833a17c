import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { CompilerOptions } from 'typescript/sync';
import type { Compiler } from '../compiler/compiler.ts';
import { createProgram } from '../compiler/typed-program.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { Disk } from '../project/index.ts';
import { Lines, type Span } from '../text/lines.ts';

/** The declarations that a source would get. They are never written. */
export interface Emitted {
  source: string;
  text: string;
  /** The place in the source that a part of `text` comes from. For an inferred type, that is the declared name. */
  spanInSource(span: Span): Span;
}

/** Emits declarations with the compiler that sdkcheck carries, under the options of the package's own tsconfig. */
export class Emitter {
  readonly #layout: Layout;
  readonly #compiler: Compiler;
  readonly #disk: Disk;
  readonly #programs = new Map<string | undefined, ReturnType<typeof createProgram>>();

  constructor(layout: Layout, compiler: Compiler, disk: Disk) {
    this.#layout = layout;
    this.#compiler = compiler;
    this.#disk = disk;
  }

  /** `undefined` if the compiler refuses, as it does when an exported type cannot be named. */
  emit(source: string): Emitted | undefined {
    const program = this.#programFor(source);
    const outputs = program.getSourceFile(source) ? [...program.getDeclarationEmit([source]).outputFiles] : [];
    const [text, map] = [false, true].map(
      (isMap) => outputs.find(([path]) => path.endsWith('.map') === isMap)?.[1].text,
    );
    if (text === undefined || map === undefined) return undefined;
    return { source, text, spanInSource: (span) => mapBack(span, text, map, this.#disk.read(source) ?? '') };
  }

  dispose(): void {
    for (const { snapshot } of this.#programs.values()) snapshot.dispose();
  }

  #programFor(source: string): ReturnType<typeof createProgram>['program'] {
    const { files } = this.#layout;
    const { tsconfig, options = {} } = files.get(source)?.build ?? {};
    let made = this.#programs.get(tsconfig);
    if (!made) {
      const roots = [...files.values()].filter(
        ({ build, language }) => language.startsWith('ts') && build?.tsconfig === tsconfig,
      );
      made = createProgram(this.#compiler.api, {
        roots: new Map(roots.map(({ path }) => [path, ''])),
        layer: this.#disk.overlay,
        compilerOptions: { ...options, ...EMITTING },
      });
      this.#programs.set(tsconfig, made);
    }
    return made.program;
  }
}

const EMITTING = {
  declaration: true,
  declarationMap: true,
  isolatedDeclarations: false,
  composite: false,
  incremental: false,
  skipLibCheck: true,
} satisfies CompilerOptions;

function mapBack(span: Span, text: string, map: string, sourceText: string): Span {
  const trace = new TraceMap(map);
  const start = new Lines(text).positionAt(span.start);
  const lines = new Lines(sourceText);
  // The lines of an inferred object type have no mappings, so the last one before them counts.
  for (let line = start.line; line > 0; line--) {
    const found = originalPositionFor(trace, { line, column: line === start.line ? start.column - 1 : Infinity });
    if (found.line === null) continue;
    const offset = lines.offsetAt({ line: found.line, column: found.column + 1 });
    const written = text.slice(span.start, span.end);
    if (sourceText.startsWith(written, offset)) return { start: offset, end: offset + written.length };
    // The mapping is at the start or the end of a name.
    const before = /[\w$]*$/.exec(lines.lineText(found.line).slice(0, found.column))?.[0] ?? '';
    const after = /^[\w$]*/.exec(lines.lineText(found.line).slice(found.column))?.[0] ?? '';
    return { start: offset - before.length, end: offset + (before ? after.length : after.length || 1) };
  }
  return { start: 0, end: 0 };
}
