// Usage: node compile-consumer.js LIB_FOLDER ROOT NAME [NODE_TYPES]. Imports every entry of the package NAME, which is
// installed in ROOT, with the TypeScript in LIB_FOLDER, and prints the errors in the package's own files as JSON.
// It uses the API, as `tsc` would stop at a syntax error in a dependency.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import type { ts as TypeScript } from 'ts-morph';

const [libFolder = '', root = '', name = '', nodeTypes] = process.argv.slice(2);
const ts = createRequire(import.meta.url)(join(libFolder, 'typescript.js')) as typeof TypeScript;
const folder = join(root, 'node_modules', name);
const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { exports?: unknown };
const subpaths = Object.keys(exports ?? {}).filter((key) => /^\.\/[^*]*[^*/]$/.test(key) && !key.endsWith('.json'));

const knowsExports = 'NodeNext' in ts.ModuleKind && ts.versionMajorMinor >= '4.7';
const link = join(root, 'node_modules/@types/node');
if (nodeTypes && !existsSync(link)) {
  mkdirSync(join(link, '..'), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(nodeTypes, link);
}
const options: TypeScript.CompilerOptions = {
  strict: true,
  noEmit: true,
  esModuleInterop: true,
  target: ts.ScriptTarget.ESNext,
  types: nodeTypes ? ['node'] : [],
  typeRoots: [join(root, 'node_modules/@types')],
  ...(knowsExports ? { module: ts.ModuleKind.NodeNext } : { module: ts.ModuleKind.ESNext, moduleResolution: 2 }),
};

const imports = [name, ...subpaths.map((subpath) => name + subpath.slice(1))].map(
  (specifier, index) => `import * as entry${index} from '${specifier}';\n`,
);
const consumers = (knowsExports ? ['consumer.mts', 'consumer.cts'] : ['consumer.ts']).map((file) => join(root, file));
for (const file of consumers) writeFileSync(file, imports.join(''));

const program = ts.createProgram(consumers, options);
const isOwn = (path: string): boolean =>
  path.startsWith(`${folder}/`) && !path.includes('/node_modules/', folder.length);
// Of the consumer, only this counts: whether the package itself is found.
const isMainImport = ({ file, start = 0 }: TypeScript.Diagnostic): boolean =>
  file?.fileName === consumers[0] && start < (imports[0]?.length ?? 0);
const errors = program
  .getSourceFiles()
  .filter(({ fileName }) => isOwn(fileName) || fileName === consumers[0])
  .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
  .filter((error) => isOwn(error.file?.fileName ?? '') || isMainImport(error))
  .map(({ file, start = 0, code }) => {
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `${relative(folder, file?.fileName ?? '')}:${line} TS${code}`;
  });
console.log(JSON.stringify(errors));
