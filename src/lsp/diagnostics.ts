import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Diagnostic, RelatedLocation } from '../findings/result.ts';
import type { Fault } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';
import type { OpenFile, OpenFiles } from './open-files.ts';

const SOURCE = 'sdkcheck';
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};
const TAGS: Readonly<Record<string, DiagnosticTag[]>> = {
  deprecated_member_use: [DiagnosticTag.Deprecated],
  unused_suppression: [DiagnosticTag.Unnecessary],
};

export function toLspDiagnostic(diagnostic: Diagnostic, file: OpenFile, files: OpenFiles): LspDiagnostic {
  const { code, severity, message } = diagnostic;
  const related = relatedTo(diagnostic);
  return {
    range: files.rangeOf(diagnostic),
    severity: SEVERITIES[severity],
    code,
    source: SOURCE,
    message,
    tags: TAGS[code],
    relatedInformation:
      related.length === 0
        ? undefined
        : related.map((place) => ({
            location: { uri: files.uriOf(place.file, file), range: files.rangeOf(place) },
            message: place.message,
          })),
  };
}

/** The related locations, and then the way from an entry point to the use, which ends in what happens there. */
function relatedTo(diagnostic: Diagnostic): RelatedLocation[] {
  const { related = [], trace = [], effect } = diagnostic;
  const steps = trace.slice(0, -1).map((step, i) => ({ ...step, message: `${i + 1}. ${step.message}` }));
  return [...related, ...steps, ...(effect === undefined ? [] : [{ ...diagnostic, message: effect }])];
}

/** A fault has only a start, so it takes the rest of its line where the text is at hand. */
export function faultDiagnostic(fault: Fault & { file: string }, files: OpenFiles): LspDiagnostic {
  const { file, line = 1, column = 1, message } = fault;
  const length = new Lines(files.overlay[file] ?? '').lineText(line).length;
  const range = files.rangeOf({ file, line, column, endLine: line, endColumn: Math.max(length, column) + 1 });
  return { range, severity: DiagnosticSeverity.Error, source: SOURCE, message };
}
