import { CodeActionKind, type CodeAction, type Range, type TextEdit } from 'vscode-languageserver';
import type { Diagnostic } from '../findings/result.ts';
import { toLspDiagnostic } from './diagnostics.ts';
import type { OpenFile, OpenFiles } from './open-files.ts';

/** The fixes of the diagnostics on the lines of `range`. One that fixes several is offered once. */
export function codeActions(
  diagnostics: readonly Diagnostic[],
  range: Range,
  file: OpenFile,
  files: OpenFiles,
): CodeAction[] {
  const actions = new Map<string, CodeAction>();
  for (const diagnostic of diagnostics) {
    if (diagnostic.file !== file.path || !sharesLine(files.rangeOf(diagnostic), range)) continue;
    // An editor may apply the preferred action with no question, so it must keep the meaning and the floor.
    const preferred = diagnostic.fixes?.find(({ kind, assumesBuiltIn }) => kind === 'edit' && !assumesBuiltIn);
    for (const fix of diagnostic.fixes ?? []) {
      const { title, edits } = fix;
      const changes: Record<string, TextEdit[]> = {};
      for (const edit of edits)
        (changes[files.uriOf(edit.file, file)] ??= []).push({ range: files.rangeOf(edit), newText: edit.newText });
      const key = JSON.stringify(changes);
      const action: CodeAction = actions.get(key) ?? {
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [],
        edit: { changes },
      };
      if (fix === preferred) action.isPreferred = true;
      action.diagnostics?.push(toLspDiagnostic(diagnostic, file, files));
      actions.set(key, action);
    }
  }
  return [...actions.values()];
}

export function sharesLine(a: Range, b: Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}
