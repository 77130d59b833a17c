// The API that rules are written against, built-in and custom alike. It has types only for what a rule may see,
// and knows nothing of how rules are run.
export { NodeFlags, SyntaxKind, type Node } from 'typescript/ast';
export type { ArgumentUse } from '../analysis/uses/calls.ts';
export type { DeclarationUse } from '../analysis/uses/declarations.ts';
export type { Use } from '../analysis/uses/detector.ts';
export type { Feature } from '../sdk/changelog.ts';
export type { Span } from '../text/lines.ts';
export type { PublishedType, StatusUse, TypedUse } from '../typings/index.ts';
export { formatRange, parseRange, ReleaseSet } from '../versions/index.ts';
export { defineRule } from './rule.ts';
export type {
  CodeEdit,
  FileContext,
  Need,
  NodeListeners,
  PackageContext,
  Place,
  Report,
  Rule,
  RuleFile,
  RuleImport,
} from './rule.ts';
