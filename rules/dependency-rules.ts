import type { Rule } from '../src/rule/index.ts';
import { missingApi } from './missing-api.ts';
import { missingArgument } from './missing-argument.ts';
import { moduleSystem } from './module-system.ts';
import { readonlyGlobal } from './readonly-global.ts';
import { regExpSyntax } from './regexp-syntax.ts';
import { syntaxRules } from './syntax/index.ts';

/** The rules that run on the code of a dependency: those that find what throws. The rest are advice for its author. */
export const dependencyRules: readonly Rule[] = [
  missingApi,
  missingArgument,
  readonlyGlobal,
  ...syntaxRules,
  regExpSyntax,
  moduleSystem,
];
