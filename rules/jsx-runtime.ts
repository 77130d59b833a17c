import { JsxEmit } from 'typescript/sync';
import { defineRule, type FileContext, type Node } from '../src/rule/index.ts';

const RUNTIMES = new Map([
  [JsxEmit.ReactJSX, 'jsx-runtime'],
  [JsxEmit.ReactJSXDev, 'jsx-dev-runtime'],
]);

/** The compiler turns JSX into an import that the source does not show. It fails once, so it is reported once a file. */
export const jsxRuntime = defineRule({
  name: 'jsx-runtime',
  appliesTo: (context) => context.file.language.endsWith('x') && context.lacks(runtimeOf(context) ?? ''),
  nodes: { JsxOpeningElement: needRuntime, JsxSelfClosingElement: needRuntime, JsxOpeningFragment: needRuntime },
});

const reported = new WeakSet<FileContext>();

function needRuntime(element: Node, context: FileContext): void {
  if (reported.has(context)) return;
  reported.add(context);
  const at = (element as { tagName?: Node }).tagName ?? element;
  context.need({ feature: runtimeOf(context) ?? '', at, fails: 'load' });
}

function runtimeOf({ file: { build, text } }: FileContext): string | undefined {
  const runtime = build?.compiler === 'tsc' && RUNTIMES.get(build.options.jsx as JsxEmit);
  if (!runtime || /@jsxRuntime\s+classic/.test(text)) return undefined;
  return `${/@jsxImportSource\s+([^\s*]+)/.exec(text)?.[1] ?? build.options.jsxImportSource ?? 'react'}/${runtime}`;
}
