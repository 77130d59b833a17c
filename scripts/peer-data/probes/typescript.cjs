exports.modules = ['typescript'];
exports.opaque = ['Debug', 'Diagnostics', 'server', 'tracing', 'performance'].map((name) => `typescript.${name}`);

exports.drive = ({ require, sample }) => {
  const ts = require('typescript');
  // The native compiler's main module has only its version.
  if (!ts.createProgram) return;
  const text = 'export function twice(a: number) { return [a, a]; }';
  const service = ts.createLanguageService({
    getCompilationSettings: () => ({ noLib: true, types: [] }),
    getScriptFileNames: () => ['/a.ts'],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => (name === '/a.ts' ? ts.ScriptSnapshot.fromString(text) : undefined),
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => 'lib.d.ts',
    fileExists: (name) => name === '/a.ts',
    readFile: () => undefined,
  });
  const program = service.getProgram();
  sample('typescript.LanguageService', service);
  sample('typescript.Program', program);
  sample('typescript.TypeChecker', program.getTypeChecker());
  sample('typescript.NodeFactory', ts.factory);
  sample('typescript.Printer', ts.createPrinter());
  sample('typescript.Scanner', ts.createScanner(ts.ScriptTarget.Latest, true));
  const transformer = (context) => {
    sample('typescript.TransformationContext', context);
    return (node) => node;
  };
  ts.transform(program.getSourceFile('/a.ts'), [transformer]);
};
