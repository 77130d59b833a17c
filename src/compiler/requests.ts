import {
  JsxEmit,
  ModuleDetectionKind,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  type API,
} from 'typescript/sync';

export interface SourceText {
  path: string;
  text: string;
  /** `text` is what is on disk, so the compiler can read the file itself. */
  onDisk: boolean;
}

/** A program to make. Paths are as the compiler spells them. */
export interface ProgramRequest {
  /** The text of each root, by path. */
  roots: ReadonlyMap<string, string>;
  /** The texts that the compiler would not find on disk, by path. */
  layer: Readonly<Record<string, string>>;
  compilerOptions: Parameters<API['createProgram']>[1];
}

/** The same in every program, so that all share one parse of a file, and a node of one is valid in another. */
export const PARSING = {
  allowJs: true,
  noEmit: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  moduleDetection: ModuleDetectionKind.Legacy,
  jsx: JsxEmit.Preserve,
} as const;

export function requestFor(
  roots: readonly SourceText[],
  overlay: readonly SourceText[],
  compilerOptions: ProgramRequest['compilerOptions'],
): ProgramRequest {
  const layer = [
    ...overlay,
    ...roots.filter(({ path, onDisk }) => !onDisk || compilerPath(path) !== path).map(renamed),
  ];
  return {
    roots: new Map(roots.map(({ path, text }) => [compilerPath(path), text])),
    layer: Object.fromEntries(layer.map(({ path, text }) => [path, text])),
    compilerOptions,
  };
}

/** The compiler goes by the extension, which a `bin` script may lack. */
export function compilerPath(path: string): string {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path) ? path : `${path}.script.js`;
}

function renamed(source: SourceText): SourceText {
  return { ...source, path: compilerPath(source.path) };
}
