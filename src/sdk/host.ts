/** What the functions of the runtime do, whichever SDK is being checked. Keyed by API path. */
export const host = {
  prefix: 'node:',
  globalObjects: new Set(['globalThis', 'global']),
  /** Each returns a `require`. */
  loaderFactories: /^module\.(Module\.)?createRequire(FromPath)?$/,
  /** Each returns a built-in module, or `undefined`. */
  builtinLoaders: new Set(['process.getBuiltinModule']),
  /** Each says whether a name is that of a built-in module. */
  builtinTests: /^module\.(Module\.)?(isBuiltin|builtinModules\.includes)$/,
  exits: new Set(['process.exit', 'process.abort', 'process.reallyExit']),
  assertions: /^assert(\/strict|\.strict)?(\.ok)?$/,
  /** Each returns a function that passes its arguments on. */
  adapters: new Set(['util.promisify', 'util.callbackify', 'util.deprecate']),
  /** The `code` of an error that a missing feature causes. */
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
  /** Each says whether its library is at least the version that it is given. */
  versionPredicates: new Set(['requireApiVersion']),
  failureClasses: ['Error', 'TypeError', 'ReferenceError', 'SyntaxError'],
} as const;
