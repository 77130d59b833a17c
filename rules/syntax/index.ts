import type { Rule } from '../../src/rule/index.ts';
import { classSyntax } from './classes.ts';
import { functionSyntax } from './functions.ts';
import { literalSyntax } from './literals.ts';
import { moduleSyntax } from './modules.ts';
import { operatorSyntax } from './operators.ts';
import { statementSyntax } from './statements.ts';

export const syntaxRules: readonly Rule[] = [
  ...classSyntax,
  ...functionSyntax,
  ...literalSyntax,
  ...moduleSyntax,
  ...operatorSyntax,
  ...statementSyntax,
];
