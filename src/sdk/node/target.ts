import type { Runtime, Target } from '../target.ts';

const runtime: Runtime = {
  prefix: 'node:',
  globalObjects: new Set(['globalThis', 'global']),
  loaderFactories: /^module\.(Module\.)?createRequire(FromPath)?$/,
  builtinLoaders: new Set(['process.getBuiltinModule']),
  builtinTests: /^module\.(Module\.)?(isBuiltin|builtinModules\.includes)$/,
  exits: new Set(['process.exit', 'process.abort', 'process.reallyExit']),
  assertions: /^assert(\/strict|\.strict)?(\.ok)?$/,
  adapters: new Set(['util.promisify', 'util.callbackify', 'util.deprecate']),
  failureCodes: [
    undefined,
    'MODULE_NOT_FOUND',
    'ERR_MODULE_NOT_FOUND',
    'ERR_UNKNOWN_BUILTIN_MODULE',
    'ERR_REQUIRE_ESM',
    'ERR_INVALID_ARG_TYPE',
    'ERR_INVALID_ARG_VALUE',
    'ERR_UNKNOWN_ENCODING',
  ],
  failureClasses: ['Error', 'TypeError', 'ReferenceError', 'SyntaxError'],
};

export const nodeTarget: Target = {
  name: 'node',
  conditions: new Set(['node', 'node-addons', 'default']),
  versionedConditions: new Map([['module-sync', 'manifest.moduleSync']]),
  mainFields: ['main'],
  datesManifestFields: true,
  runsScripts: true,
  checksUnreferencedFiles: true,
  runtime,
};
