import type { AST, Linter } from 'eslint';
import { ownVersion } from '../project/own-version.ts';

/** Takes any text for an empty program. sdkcheck parses for itself, and only needs ESLint to get as far as its rules. */
export const parser: Linter.Parser = {
  meta: { name: 'sdkcheck/parser', version: ownVersion() },
  parse(text: string): AST.Program {
    const start = { line: 1, column: 0 };
    const lines = text.split(/\r\n|[\r\n\u2028\u2029]/);
    const end = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
    return {
      type: 'Program',
      sourceType: 'module',
      body: [],
      tokens: [],
      comments: [],
      range: [0, text.length],
      loc: { start, end },
    };
  },
};
