import { relative, resolve } from 'node:path';
import type { Rule } from 'eslint';
import type { Diagnostic, Location } from '../findings/result.ts';
import type { Severity } from '../project/model.ts';
import { formatFault, type Fault } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';
import { parseRange } from '../versions/index.ts';
import type { FileFindings } from './file-findings.ts';
import { ignoreTest } from './ignores.ts';
import { WorkerClient } from './worker-client.ts';

interface Options {
  version?: string;
  ignores?: string[];
}

/** One file being linted. The three rules share its options, so that they are written once, and its one check. */
interface Linting {
  version?: string;
  ignores: string[];
  findings?: FileFindings;
}

const lintings = new WeakMap<object, Linting>();
const worker = new WorkerClient();

const DESCRIPTIONS: Record<Severity, string> = {
  error: 'Report what fails on a release that the package promises',
  warning: 'Report what probably fails, or behaves differently, on a promised release',
  info: 'Report deprecated and experimental features, and needless guards and suppressions',
};

/** The rule that reports sdkcheck's findings of one severity. */
export function ruleFor(severity: Severity): Rule.RuleModule {
  const properties = { version: { type: 'string' }, ignores: { type: 'array', items: { type: 'string' } } } as const;
  return {
    meta: {
      type: severity === 'info' ? 'suggestion' : 'problem',
      docs: { description: DESCRIPTIONS[severity], recommended: true },
      hasSuggestions: true,
      schema: [{ type: 'object', properties, additionalProperties: false }],
    },
    create(context) {
      // A block that a processor cut out of another file does not ship.
      if (context.filename !== context.physicalFilename) return {};
      const { version, ignores = [] } = (context.options[0] ?? {}) as Options;
      const linting = lintings.get(context.sourceCode) ?? { ignores: [] };
      lintings.set(context.sourceCode, linting);
      linting.version ??= version;
      linting.ignores.push(...ignores);
      const listener = (): void => report(context, severity, linting);
      // The second is the root in ESLint's JSON language.
      return { 'Program:exit': listener, 'Document:exit': listener };
    },
  };
}

function report(context: Rule.RuleContext, severity: Severity, linting: Linting): void {
  // The same source may be linted again, with other options.
  lintings.delete(context.sourceCode);
  const { path, diagnostics, faults } = (linting.findings ??= check(context, linting));
  if (severity === 'error') for (const fault of faults) reportFault(context, fault, path);
  const isIgnored = ignoreTest(linting.ignores);
  const own = diagnostics.filter((diagnostic) => diagnostic.severity === severity && !isIgnored(diagnostic));
  if (own.length === 0) return;

  // By way of offsets, as ESLint also ends a line at U+2028 and U+2029.
  const lines = new Lines(context.sourceCode.text);
  const rangeOf = ({ line, column, endLine, endColumn }: Location): [number, number] => [
    lines.offsetAt({ line, column }),
    lines.offsetAt({ line: endLine, column: endColumn }),
  ];
  const suggestionsOf = ({ fixes = [] }: Diagnostic): Rule.SuggestionReportDescriptor[] =>
    fixes
      .filter(({ edits }) => edits.every(({ file }) => file === path))
      .map(({ title, edits }) => ({
        desc: title,
        fix: () => edits.map((edit) => ({ range: rangeOf(edit), text: edit.newText })),
      }));
  for (const diagnostic of own) {
    const [start, end] = rangeOf(diagnostic);
    context.report({
      loc: { start: context.sourceCode.getLocFromIndex(start), end: context.sourceCode.getLocFromIndex(end) },
      message: `${diagnostic.message} (${diagnostic.code})`,
      suggest: suggestionsOf(diagnostic),
    });
  }
}

function reportFault(context: Rule.RuleContext, fault: Fault, path: string): void {
  const { file, line = 1, column = 1 } = fault;
  const cause = file === path ? fault.message : formatFault({ ...fault, file: file && relative(context.cwd, file) });
  const loc = file === path ? { line, column: column - 1 } : { line: 1, column: 0 };
  context.report({ loc, message: `Could not check: ${cause}` });
}

function check({ filename, cwd, sourceCode, settings }: Rule.RuleContext, linting: Linting): FileFindings {
  const { n, node } = settings as Record<string, { version?: unknown } | undefined>;
  const version = linting.version ?? n?.version ?? node?.version;
  if (version !== undefined && (typeof version !== 'string' || (parseRange(version)?.isEmpty ?? true)))
    throw new Error(`sdkcheck: "version" must be a semver range such as ">=18", not ${JSON.stringify(version)}.`);
  return worker.findingsIn(resolve(cwd, filename), sourceCode.text, version);
}
