import type { Rule } from '../src/rule/index.ts';
import { changedResult, outdatedGuard, ownRefusal } from './behaviors.ts';
import { dependencyFloor } from './dependency-floor.ts';
import { flags } from './flags.ts';
import { jsxRuntime } from './jsx-runtime.ts';
import { manifestFields } from './manifest-fields.ts';
import { missingApi } from './missing-api.ts';
import { missingArgument } from './missing-argument.ts';
import { moduleSystem } from './module-system.ts';
import { ownSince } from './own-since.ts';
import { publishedType } from './published-type.ts';
import { readonlyGlobal } from './readonly-global.ts';
import { regExpSyntax } from './regexp-syntax.ts';
import { sdkMismatch } from './sdk-mismatch.ts';
import { deprecatedUse, experimentalUse } from './stability.ts';
import { syntaxRules } from './syntax/index.ts';
import { suppliedMember, typedStatus, typedUse } from './typed-use.ts';
import { unnecessaryGuard } from './unnecessary-guard.ts';
import { writtenMember } from './written-member.ts';

export const builtInRules: readonly Rule[] = [
  missingApi,
  missingArgument,
  typedUse,
  suppliedMember,
  writtenMember,
  publishedType,
  jsxRuntime,
  readonlyGlobal,
  changedResult,
  outdatedGuard,
  ownRefusal,
  flags,
  ownSince,
  ...syntaxRules,
  regExpSyntax,
  moduleSystem,
  manifestFields,
  dependencyFloor,
  sdkMismatch,
  deprecatedUse,
  experimentalUse,
  typedStatus,
  unnecessaryGuard,
];
