/** A runtime that loads a package, with its own way to resolve modules. A peer is no target. */
export interface Target {
  /** The SDK whose promise says which releases of it count: `node`. */
  readonly name: string;
  /** The conditions of `exports` and `imports` that every release takes, besides `import` or `require`. */
  readonly conditions: ReadonlySet<string>;
  /** The conditions that only some releases take, each with the feature that says which. */
  readonly versionedConditions: ReadonlyMap<string, string>;
  /** The fields of a manifest that name the entry point where `exports` does not, the preferred one first. */
  readonly mainFields: readonly string[];
  /** Whether each of those fields is a way in, as for bundlers that differ in which they prefer. */
  readonly takesEveryMain?: boolean;
  /** Whether its changelog dates the forms of `exports` and `imports`, as `manifest.exportsPatterns` does. */
  readonly datesManifestFields?: boolean;
  /** Whether it runs `bin` and install scripts. */
  readonly runsScripts: boolean;
  /** Whether a shipped file that nothing refers to is checked all the same, as a deep import could load it. */
  readonly checksUnreferencedFiles: boolean;
  /** Whether a bundler stands between the package and the runtime, and follows the `browser` field. */
  readonly isBundled?: boolean;
  /** The compiler's `lib` and `types` for its globals, where they are not those of Node.js. */
  readonly typings?: { lib: string[]; types: string[] };
  readonly runtime: Runtime;
}

/** What the functions of a runtime do, by API path. Analysis needs it whichever SDK is being checked. */
export interface Runtime {
  /** What the specifier of a built-in module may start with. */
  readonly prefix: string;
  /** The names of the global object. */
  readonly globalObjects: ReadonlySet<string>;
  /** Functions that return a `require`. */
  readonly loaderFactories: RegExp;
  /** Functions that return a built-in module, or `undefined`. */
  readonly builtinLoaders: ReadonlySet<string>;
  /** Functions that say whether a name is that of a built-in module. */
  readonly builtinTests: RegExp;
  /** Functions that never return. */
  readonly exits: ReadonlySet<string>;
  /** Functions that throw unless their first argument is truthy. */
  readonly assertions: RegExp;
  /** Functions that wrap a function, such as `util.promisify`. */
  readonly adapters: ReadonlySet<string>;
  /** The `code` that the error for a missing feature may have. */
  readonly failureCodes: readonly (string | undefined)[];
  /** The classes that such an error may be of. */
  readonly failureClasses: readonly string[];
}

/** Selects the releases that have every feature of `needs` and none of `unless`. Both hold ids in a changelog. */
export interface Requirements {
  needs: readonly string[];
  unless: readonly string[];
}
