import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createFileSystemLayer } from 'typescript/fs';
import { DiagnosticCategory, flattenDiagnosticMessage, sortAndDeduplicateDiagnostics } from 'typescript/sync';
import type { API, Diagnostic, ParsedCommandLine } from 'typescript/sync';
import { BUNDLED_TYPE_ROOT } from '../../compiler/node-typings.ts';
import { startCompiler } from '../../compiler/process.ts';
import type { RelatedLocation } from '../../findings/result.ts';
import { Lines } from '../../text/lines.ts';
import { ancestorsOf, relativePath, resolvePath } from '../../text/paths.ts';
import type { Finding, Findings, FrontEnd, TestProject } from './front-end.ts';
import { codeExtension } from '../sources.ts';

/** The compiler's own errors, as `TS2322` and the like. */
export const tscFrontEnd: FrontEnd = {
  name: 'tsc',
  async run(project) {
    const api = startCompiler({ cwd: project.root });
    try {
      return compile(api, project);
    } finally {
      api.close();
    }
  },
};

const defaults = {
  strict: true,
  target: 'esnext',
  lib: ['esnext'],
  module: 'preserve',
  moduleDetection: 'force',
  jsx: 'preserve',
  allowImportingTsExtensions: true,
  types: ['node'],
};

/** A tsconfig.json need not cover any file: the files under test are given to the compiler whatever it lists. */
const noInputs = new Set([18002, 18003]);
const missingTypes = 2688;

function compile(api: API, project: TestProject): Findings {
  const { root, files, inPlace } = project;
  const code = [...files.keys()].filter((path) => codeExtension.test(path) && !/(?:^|\/)node_modules\//.test(path));
  const roots = code.map((path) => resolvePath(root, path));
  const reported = inPlace ? roots.slice(0, 1) : roots;
  if (reported.length === 0) return { diagnostics: [], faults: [{ message: 'There is no file of code to compile.' }] };

  const tsconfig = findTsconfig(project);
  const config = tsconfig
    ? api.parseConfigFile(tsconfig)
    : api.parseJsonConfigFileContent({ compilerOptions: defaults, files: [] }, { configDirectory: root });
  // The project's other files stay out, as two tests may declare the same global. Its ambient declarations come in.
  const ambient = config.fileNames.filter((file) => /\.d\.[cm]?ts$/.test(file));
  const snapshot = api.createSnapshot({
    fileSystem: createFileSystemLayer([...files].map(([path, text]) => [resolvePath(root, path), text])),
    createPrograms: [
      {
        rootFiles: [...new Set([...roots, ...ambient])],
        compilerOptions: optionsFor(config, reported, inPlace && tsconfig !== undefined, root),
      },
    ],
  });
  const [program] = snapshot.operation.createdPrograms;
  const errors = [...program.getSyntacticDiagnostics(reported), ...program.getSemanticDiagnostics(reported)].filter(
    ({ category }) => category === DiagnosticCategory.Error,
  );
  const faults = [
    ...config.errors.filter((error) => !noInputs.has(error.code)),
    ...program.getProgramDiagnostics().filter((error) => error.code === missingTypes),
  ];
  return {
    diagnostics: sortAndDeduplicateDiagnostics(errors).flatMap((error) => findingOf(error, project)),
    faults: faults.map((error) => ({
      file: tsconfig && relativePath(root, tsconfig),
      message: `TS${error.code}: ${error.text}`,
    })),
  };
}

function findTsconfig({ root, inPlace }: TestProject): string | undefined {
  return (inPlace ? ancestorsOf(root) : [root]).map((folder) => resolvePath(folder, 'tsconfig.json')).find(existsSync);
}

function optionsFor(
  { options }: ParsedCommandLine,
  reported: readonly string[],
  hasOwnTypes: boolean,
  root: string,
): Parameters<API['createProgram']>[1] {
  const testsJs = reported.some((file) => /\.[cm]?jsx?$/.test(file));
  return {
    ...(!hasOwnTypes && { typeRoots: [join(root, 'node_modules/@types'), BUNDLED_TYPE_ROOT] }),
    ...options,
    ...(testsJs && { allowJs: true, checkJs: true }),
    // These only shape the output, and would object to a test that lies outside the sources.
    composite: false,
    rootDir: undefined,
    noEmit: true,
  };
}

function findingOf(error: Diagnostic, project: TestProject): Finding[] {
  const related = (error.relatedInformation ?? []).flatMap((other) => locate(other, project));
  return locate(error, project).map((location) => ({ ...location, code: `TS${error.code}`, related }));
}

/** From offsets, as the compiler's own lines also end at U+2028 and U+2029. */
function locate(diagnostic: Diagnostic, { root, files }: TestProject): RelatedLocation[] {
  const file = relativePath(root, diagnostic.fileName ?? root);
  const text = files.get(file);
  if (text === undefined) return [];
  const lines = new Lines(text);
  const end = lines.positionAt(diagnostic.end);
  const message = flattenDiagnosticMessage(diagnostic, '\n');
  return [{ file, ...lines.positionAt(diagnostic.pos), endLine: end.line, endColumn: end.column, message }];
}
