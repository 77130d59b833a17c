# The catalogue of diagnostics. After an edit, run `npm run catalogue`; scripts/catalogue-schema.ts describes each field.
#
# In `problem` and `correction`, `{name}` is a parameter. A section, `[this|that]`, gives the first of its choices whose
# parameters are all defined, or nothing. In an example, `[!` and `!]` mark the span of its one diagnostic.

apiTooNew:
  code: sdk_version_since
  title: API newer than the floor
  group: versions
  severity: error
  fix: hasFix
  parameters: &versioned
    feature: string
    sdk: string
    available: string
    requirement: string?
    declared: string
    witness: string
    raise: string?
    replacement: string?
  problem: &needs '{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.'
  correction: &declareOrGuard '[Declare {raise}|Guard the use][, or use {replacement}].'
  documentation:
    description: |
      The code uses a module, export, global, member, overload or parameter that the oldest promised release lacks.
      On that release the use throws, or an `import` of the name keeps the whole module from loading.
    examples:
      - engines: node >=14
        code: |
          exports.has = (object, key) => Object.[!hasOwn!](object, key);
    fixes:
      - text: Promise only the releases that have the API. `sdkcheck --fix` does this.
        engines: node >=16.9.0
        code: |
          exports.has = (object, key) => Object.hasOwn(object, key);
      - text: Keep the floor, and test for the API first.
        engines: node >=14
        code: |
          exports.has = (object, key) =>
            Object.hasOwn ? Object.hasOwn(object, key) : Object.prototype.hasOwnProperty.call(object, key);

apiNowhere:
  code: sdk_version_since
  title: API that no release has without a flag
  group: versions
  severity: error
  fix: noFix
  parameters:
    feature: string
    sdk: string
  problem: 'No release of {sdk} has {feature} without a flag.'
  correction: Guard the use, or get it from a package.
  documentation:
    description: |
      The API is documented, but every release keeps it behind a command-line flag, so no floor is high enough.
    examples:
      - engines: node >=22
        code: |
          exports.listen = (url) => new [!EventSource!](url);
    fixes:
      - text: Test for it first.
        engines: node >=22
        code: |
          exports.listen = (url) => (typeof EventSource === 'function' ? new EventSource(url) : undefined);

syntaxTooNew:
  code: sdk_version_syntax
  title: Syntax newer than the floor
  group: versions
  severity: error
  fix: hasFix
  parameters: *versioned
  problem: *needs
  correction: '[Declare {raise}|Rewrite the code][, or use {replacement}].'
  documentation:
    description: |
      The code uses syntax, or a feature of the module system, that the oldest promised release lacks. A file that does
      not parse fails as a whole, so a guard in the same file does not help. Syntax that the TypeScript `target` lowers
      is not reported.
    examples:
      - engines: node >=14
        code: |
          exports.fill = (options) => {
            options.retries [!??=!] 3;
          };
    fixes:
      - text: Promise only the releases that parse it.
        engines: node >=15
        code: |
          exports.fill = (options) => {
            options.retries ??= 3;
          };
      - text: Keep the floor, and write it the older way.
        engines: node >=14
        code: |
          exports.fill = (options) => {
            options.retries = options.retries ?? 3;
          };

typingsTooNew:
  code: sdk_version_typings
  title: Typings that a promised TypeScript rejects
  group: versions
  severity: error
  fix: hasFix
  parameters:
    feature: string
    available: string
    declared: string
    witness: string
    impliedBy: string?
    skipLibCheck: string
    raise: string?
    replacement: string?
  problem: '{feature} needs TypeScript {available}, but [{impliedBy} implies {declared}, which|the declared range {declared}] admits {witness}. {skipLibCheck}'
  correction: '[Correct {impliedBy} or the files that it picks, or declare {raise}|Declare {raise}|Change the typings][, or use {replacement}].'
  documentation:
    description: |
      The [published declaration files](typings.md) use syntax, a global type or a library that a promised release of
      TypeScript lacks, so that its users' projects stop compiling. The message says whether `skipLibCheck` spares them.
    examples:
      - file: index.d.ts
        code: |
          export declare function pick<T>(choices: T[], fallback: [!NoInfer!]<T>): T;
        files:
          package.json: '{ "engines": { "node": ">=18" }, "typeScriptVersion": "5.0" }'
    fixes:
      - text: Promise only the releases that compile it. `sdkcheck --fix` does this.
        file: index.d.ts
        code: |
          export declare function pick<T>(choices: T[], fallback: NoInfer<T>): T;
        files:
          package.json: '{ "engines": { "node": ">=18" }, "typeScriptVersion": "5.4" }'
      - text: Keep the floor, and declare the type yourself.
        file: index.d.ts
        code: |
          type NoInfer<T> = [T][T extends unknown ? 0 : never];
          export declare function pick<T>(choices: T[], fallback: NoInfer<T>): T;
        files:
          package.json: '{ "engines": { "node": ">=18" }, "typeScriptVersion": "5.0" }'

syntaxNowhere:
  code: sdk_version_syntax
  title: Syntax that no release runs
  group: versions
  severity: error
  fix: noFix
  parameters:
    feature: string
    sdk: string
  problem: 'No release of {sdk} runs {feature}.'
  correction: Compile the file before it ships, or rewrite the code.
  documentation:
    description: |
      A shipped file holds syntax that only a compiler understands, so no floor is high enough.
    examples:
      - engines: node >=22
        code: |
          const sealed = (target) => Object.seal(target);
          [!@sealed!]
          class Point {}
          exports.Point = Point;
    fixes:
      - text: Ship what a compiler makes of it, or do without the syntax.
        engines: node >=22
        code: |
          class Point {}
          exports.Point = Object.seal(Point);

apiRemoved:
  code: sdk_version_removed
  title: Feature that a promised release removed
  group: versions
  severity: error
  fix: hasFix
  parameters: *versioned
  problem: '{feature} exists only in [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.'
  correction: '[Use {replacement}|Remove or guard the use][, or declare {raise}].'
  documentation:
    description: |
      The code uses something that a later release took away. An open range such as `>=18` promises every later release
      too.
    examples:
      - engines: node >=18
        code: |
          const util = require('util');
          exports.isDate = (value) => util.[!isDate!](value);
    fixes:
      - text: Use what replaced it.
        engines: node >=18
        code: |
          const util = require('util');
          exports.isDate = (value) => util.types.isDate(value);

globalReadonly:
  code: sdk_version_removed
  title: Global that a promised release made read-only
  group: versions
  severity: error
  fix: hasFix
  parameters: *versioned
  problem: >-
    Assigning to {feature} in strict code works only in [{requirement}|{sdk} {available}], but the declared range {declared} admits
    {witness}, where it throws.
  correction: 'Use [{replacement}|Object.defineProperty][, or declare {raise}].'
  documentation:
    description: |
      The code assigns to a global that a later release defines with a getter and no setter. In strict code, which
      includes every ES module, the assignment throws a `TypeError`.
    examples:
      - engines: node >=18
        code: |
          'use strict';
          globalThis.[!navigator!] = { userAgent: 'test' };
    fixes:
      - text: Define the property instead.
        engines: node >=18
        code: |
          'use strict';
          Object.defineProperty(globalThis, 'navigator', { value: { userAgent: 'test' }, configurable: true });

backportGap:
  code: sdk_version_gap
  title: Gap between a backport and its release
  group: versions
  severity: warning
  fix: hasFix
  parameters: *versioned
  problem: '{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} also admits {witness}, which lacks it.'
  correction: '[Declare {raise}|Avoid it on such releases][, or use {replacement}].'
  documentation:
    description: |
      The floor has the feature, as it was backported there, but a later release in the range is older than the backport
      and lacks it. Tests on the floor and on the newest release both pass, so this is easy to miss.
    examples:
      - engines: node >=14.18
        code: |
          module.exports = require([!'node:path'!]).join;
    fixes:
      - text: Leave the gap out of the range.
        engines: node ^14.18 || >=16
        code: |
          module.exports = require('node:path').join;

optionTooNew:
  code: sdk_version_option
  title: Option newer than the floor
  group: versions
  severity: warning
  fix: hasFix
  parameters: *versioned
  problem: >-
    {feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}, which ignores or refuses it.
  correction: '[Declare {raise}|Do without it][, or use {replacement}].'
  documentation:
    description: |
      The function exists, but an option key, a string value or an event given to it is newer than the floor. Older
      releases often ignore it, so the code gives a wrong result and no error.
    examples:
      - engines: node >=16
        code: |
          const fs = require('fs');
          exports.list = (folder) => fs.readdirSync(folder, { [!recursive!]: true });
    fixes:
      - text: Promise only the releases that honour it.
        engines: node ^18.17 || >=20.1
        code: |
          const fs = require('fs');
          exports.list = (folder) => fs.readdirSync(folder, { recursive: true });

flagRefused:
  code: sdk_version_flag
  title: Command-line flag that a promised release refuses
  group: versions
  severity: error
  fix: hasFix
  parameters: &bounded
    feature: string
    sdk: string
    available: string
    declared: string
    witness: string
    raise: string?
  problem: >-
    {feature} exists only in {sdk} {available}, but the declared range {declared} admits {witness}, which refuses to
    start with it.
  correction: '[Declare {raise}, or pass|Pass] the flag only where `process.allowedNodeEnvironmentFlags` has it.'
  documentation:
    description: |
      The package gives Node.js a flag that is newer than the floor, or that a later release removed: in `execArgv`, in
      `NODE_OPTIONS`, to a process that it starts, in a hashbang, or in an install or start script.
    examples:
      - engines: node >=18
        code: |
          const { fork } = require('child_process');
          exports.start = (file) => fork(file, { execArgv: ['[!--disable-warning!]=DEP0040'] });
    fixes:
      - text: Pass it only to the releases that take it.
        engines: node >=18
        code: |
          const { fork } = require('child_process');
          const isTaken = process.allowedNodeEnvironmentFlags.has('--disable-warning');
          exports.start = (file) => fork(file, { execArgv: isTaken ? ['--disable-warning=DEP0040'] : [] });

resultChanged:
  code: sdk_version_behavior
  title: Result that a promised release does not give
  group: versions
  severity: error
  fix: hasFix
  parameters: &replaceable
    feature: string
    sdk: string
    available: string
    declared: string
    witness: string
    raise: string?
    replacement: string?
  problem: '{feature} works only in {sdk} {available}, but the declared range {declared} admits {witness}, where this throws.'
  correction: '[Use {replacement}|Do without it][, or declare {raise}].'
  documentation:
    description: |
      Every promised release has the function, but some return something else, and the code reads a member of the result.
    examples:
      - engines: node >=14
        code: |
          const { performance } = require('perf_hooks');
          exports.now = () => performance.mark('now').[!startTime!];
    fixes:
      - text: Do without the result.
        engines: node >=14
        code: |
          const { performance } = require('perf_hooks');
          exports.now = () => performance.now();

resultNowhere:
  code: sdk_version_behavior
  title: Result that no release gives without a flag
  group: versions
  severity: error
  fix: noFix
  parameters:
    feature: string
    sdk: string
    replacement: string?
  problem: '{feature} was only ever given behind a flag, so this throws on every release of {sdk} that has the function.'
  correction: '[Use {replacement}|Do without it].'
  documentation:
    description: |
      The code was written for the function as it was behind a flag. It returns something else now that it has none.
    examples:
      - engines: node >=22
        code: |
          export const find = (name) => import.meta.resolve(name).[!then!](String);
    fixes:
      - text: Await it, which works for both.
        engines: node >=22
        code: |
          export const find = async (name) => String(await import.meta.resolve(name));

valueChanged:
  code: sdk_version_value
  title: Value that differs on a promised release
  group: versions
  severity: warning
  fix: hasFix
  parameters: *replaceable
  problem: >-
    {feature} is what {sdk} {available} gives, but the declared range {declared} admits {witness}, where this never
    matches.
  correction: '[Use {replacement}|Test for both values][, or declare {raise}].'
  documentation:
    description: |
      The code compares a field with a string, and some promised releases put a number there. Nothing throws, but the
      test comes out the other way.
    examples:
      - engines: node >=16
        code: |
          const cards = Object.values(require('os').networkInterfaces()).flat();
          exports.cards = cards.filter((card) => card.[!family!] === 'IPv4');
    fixes:
      - text: Accept both values.
        engines: node >=16
        code: |
          const cards = Object.values(require('os').networkInterfaces()).flat();
          exports.cards = cards.filter((card) => card.family === 'IPv4' || card.family === 4);

guardOutdated:
  code: sdk_version_guard
  title: Test for a browser that a promised release passes
  group: versions
  severity: error
  fix: hasFix
  parameters:
    feature: string
    used: string
    sdk: string
    available: string
    declared: string
    witness: string
    raise: string?
  problem: >-
    A test for {feature} keeps out only {sdk} {available}, but the declared range {declared} admits {witness}, which
    passes it and lacks {used}.
  correction: 'Test for {used} itself[, or declare {raise}].'
  documentation:
    description: |
      The code takes a global as the sign of a browser, and a later release of Node.js defines that global too. Node.js 21
      added `navigator`, and Node.js 25 has a `localStorage` with no methods.
    examples:
      - engines: node >=18
        code: |
          exports.theme = typeof localStorage === 'undefined' ? 'plain' : [!localStorage!].getItem('theme');
    fixes:
      - text: Test for what is used.
        engines: node >=18
        code: |
          const canStore = typeof localStorage !== 'undefined' && typeof localStorage.getItem === 'function';
          exports.theme = canStore ? localStorage.getItem('theme') : 'plain';

ownRefusal:
  code: sdk_version_refused
  title: Promised release that the package itself refuses
  group: versions
  severity: error
  fix: hasFix
  parameters: *bounded
  problem: '{feature} lets the package load only on {sdk} {available}, but the declared range {declared} admits {witness}.'
  correction: '[Declare {raise}, or relax|Relax] the check.'
  documentation:
    description: |
      While it loads, the package tests the version or a feature, and throws or exits on a release that it promises.
    examples:
      - engines: node >=14
        code: |
          if (parseInt(process.versions.node) < 16) [!throw!] new Error('Needs Node.js 16');
    fixes:
      - text: Promise what the check lets through.
        engines: node >=16
        code: |
          exports.ready = true;

probableUse:
  code: sdk_version_probable
  title: Probable use of a method newer than the floor
  group: versions
  severity: warning
  fix: hasFix
  parameters: *versioned
  problem: 'This is probably {feature}, which needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.'
  correction: *declareOrGuard
  documentation:
    description: |
      The type of the receiver is unknown, but the method's name is distinctive, the call fits the built-in method, and
      the package defines no method of that name.
    examples:
      - engines: node >=14
        code: |
          exports.slug = (title) => title.[!replaceAll!](' ', '-');
    fixes:
      - text: If it is the built-in method, raise the floor or write it the older way.
        engines: node >=14
        code: |
          exports.slug = (title) => title.replace(/ /g, '-');
      - text: If it is another method of that name, say so.
        engines: node >=14
        code: |
          // sdkcheck-ignore sdk_version_probable -- an editor buffer, not a string
          exports.slug = (buffer) => buffer.replaceAll(' ', '-');

manifestTooNew:
  code: sdk_version_manifest
  title: Manifest field newer than the floor
  group: manifest
  severity: error
  fix: hasFix
  parameters: *versioned
  problem: *needs
  correction: '[Declare {raise}|Do without it][, or use {replacement}].'
  documentation:
    description: |
      package.json relies on a field, or a form of one, that the oldest promised release does not understand. That release
      cannot load the package, whatever its code says.
    examples:
      - file: package.json
        code: |
          {
            "engines": { "node": ">=10" },
            [!"exports"!]: "./lib/main.js"
          }
        files: &main
          lib/main.js: |
            exports.answer = 42;
    fixes:
      - text: Raise the floor, or add the field that older releases read.
        file: package.json
        code: |
          {
            "engines": { "node": ">=10" },
            "main": "./lib/main.js",
            "exports": "./lib/main.js"
          }
        files: *main

conditionsRefused:
  code: sdk_version_conditions
  title: Conditions that early Node.js 13 refuses
  group: manifest
  severity: info
  fix: noFix
  parameters:
    declared: string
    witness: string
  problem: 'The declared range {declared} admits Node.js {witness}, which refuses these conditions and does not try "main".'
  correction: Leave 13 out of the range, or put the conditions in an array that ends with a plain path.
  documentation:
    description: |
      Node.js 13.0 to 13.6 read `exports` but not its conditions, so they cannot load the package, though 12 can. From 13.2
      on, a `default` is enough. It fails nothing by default, as few users have those releases.
    examples:
      - file: package.json
        code: |
          {
            "engines": { "node": ">=12" },
            "main": "./lib/main.js",
            [!"exports"!]: { "require": "./lib/main.js" }
          }
        files: *main
    fixes:
      - text: Promise only the releases that load it.
        file: package.json
        code: |
          {
            "engines": { "node": "^12 || >=14" },
            "main": "./lib/main.js",
            "exports": { "require": "./lib/main.js" }
          }
        files: *main
      - text: Give those releases a plain path to fall back on.
        file: package.json
        code: |
          {
            "engines": { "node": ">=12" },
            "main": "./lib/main.js",
            "exports": { ".": [{ "require": "./lib/main.js" }, "./lib/main.js"] }
          }
        files: *main

dependencyLoad:
  code: sdk_version_dependency
  title: Dependency that fails to load
  group: versions
  severity: error
  fix: hasFix
  parameters: &failingDependency
    subject: string
    dependency: string
    culprit: string
    chain: string?
    nested: string?
    use: string
    needed: string?
    alike: string?
    sdk: string
    declared: string
    witness: string
    raise: string?
  problem: 'Loading {subject} fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]'
  correction: &changeDependency '[Declare {raise}, or pin|Pin], update or replace {dependency}.[ An application can override {nested} instead.]'
  documentation:
    description: |
      An installed production dependency, or a package that it loads in turn, cannot be loaded on a promised release. The
      related locations lead to the line that fails. It is a warning if only odd-numbered release lines fail.
    examples:
      - file: index.js
        code: |
          exports.scale = require([!'tint'!]);
        files: &tint
          package.json: |
            { "engines": { "node": ">=12" }, "dependencies": { "tint": "^1.0.0" } }
          node_modules/tint/package.json: |
            { "name": "tint", "version": "1.0.0" }
          node_modules/tint/index.js: |
            module.exports = (step) => step / 65_535;
    fixes:
      - text: Raise the floor with `sdkcheck --fix`, change the version of the dependency, or load it only where it works.
        file: index.js
        code: |
          if (parseInt(process.versions.node) >= 14) exports.scale = require('tint');
        files: *tint

dependencyCall:
  code: sdk_version_dependency
  title: Function of a dependency that fails
  group: versions
  severity: error
  fix: hasFix
  parameters: *failingDependency
  problem: 'Calling {subject} fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]'
  correction: *changeDependency
  documentation:
    description: |
      The package calls an export of a dependency that fails on a promised release, whatever its arguments are.
    examples:
      - file: index.js
        code: |
          const kit = require('kit');
          exports.backup = (state) => kit.[!copy!](state);
        files: &kit
          package.json: |
            { "engines": { "node": ">=16" }, "dependencies": { "kit": "^1.0.0" } }
          node_modules/kit/package.json: |
            { "name": "kit", "version": "1.0.0" }
          node_modules/kit/index.js: |
            exports.copy = (value) => structuredClone(value);
            exports.copyIfObject = (value) => {
              if (typeof value !== 'object') return value;
              return structuredClone(value);
            };
    fixes:
      - text: Raise the floor, change the version of the dependency, or guard the call.
        file: index.js
        code: |
          const kit = require('kit');
          exports.backup = (state) => (typeof structuredClone === 'function' ? kit.copy(state) : { ...state });
        files: *kit

dependencyProbable:
  code: sdk_version_probable
  title: Dependency that probably fails
  group: versions
  severity: warning
  fix: hasFix
  parameters:
    action: string
    subject: string
    dependency: string
    culprit: string
    chain: string?
    nested: string?
    use: string
    needed: string?
    alike: string?
    sdk: string
    declared: string
    witness: string
    raise: string?
  problem: '{action} {subject} probably fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]'
  correction: *changeDependency
  documentation:
    description: |
      The failing line is on the main path of code that the package loads or calls, but an early `return` or an empty loop
      may skip it, or the method is known by its name alone. `--fix` and `min` count it only with `--probable`.
    examples:
      - file: index.js
        code: |
          const kit = require('kit');
          exports.backup = (state) => kit.[!copyIfObject!](state);
        files: *kit
    fixes:
      - text: Read the related line. If the package never gets there, say so.
        file: index.js
        code: |
          const kit = require('kit');
          // sdkcheck-ignore sdk_version_probable -- the state is a string
          exports.backup = (state) => kit.copyIfObject(state);
        files: *kit

dependencyFloor:
  code: dependency_floor
  title: Dependency with a higher floor
  group: manifest
  severity: warning
  fix: hasFix
  parameters:
    dependency: string
    version: string
    sdk: string
    supported: string
    declared: string
    witness: string
    chain: string?
    others: string?
    failing: string?
    checked: string?
    raise: string?
  problem: '{dependency}@{version}[ (through {chain})] supports {sdk} {supported}, but the declared range {declared} admits {witness}.[ The same goes for {others}.][ The code was seen to fail on {failing}.| Only the declared range is narrower: {checked} was not seen to fail.| The code was not checked.]'
  correction: '[Declare {raise}, or depend|Depend] on a version that supports the whole range.'
  documentation:
    description: |
      An installed production dependency promises fewer releases than this package does, so this package cannot keep its
      own promise: npm warns at install, and Yarn 1 refuses. There is one warning for each direct dependency. It names the
      package in its tree with the narrowest range, and says whether the code was seen to fail as well.
    examples:
      - file: package.json
        code: |
          {
            "engines": { "node": ">=16" },
            "dependencies": { [!"walker"!]: "^2.0.0" }
          }
        files: &walker
          index.js: |
            module.exports = require('walker');
          node_modules/walker/package.json: |
            { "name": "walker", "version": "2.0.0", "engines": { "node": ">=18" } }
    fixes:
      - text: Promise no more than the dependency does, or go back to an older version of it.
        file: package.json
        code: |
          {
            "engines": { "node": ">=18" },
            "dependencies": { "walker": "^2.0.0" }
          }
        files: *walker

unparsedFile:
  code: unparsed_file
  title: Shipped file that does not parse
  group: manifest
  severity: warning
  fix: noFix
  parameters:
    problem: string
  problem: 'This file ships and could be imported, but was not checked. {problem}'
  correction: Correct it, stop shipping it, or add it to `ignore`.
  documentation:
    description: |
      No entry point loads the file, but a deep import could, and no release would parse it. If an entry point or a pattern in
      `exports` leads to such a file, the run ends with exit status 2 instead.
    examples:
      - file: legacy.js
        code: |
          exports.answer = 42 [!4!]2;
        files: &unparsed
          package.json: |
            { "name": "answer", "engines": { "node": ">=18" } }
          index.js: |
            exports.question = null;
    fixes:
      - text: Correct the file, or leave it out with `files` in package.json.
        file: legacy.js
        code: |
          exports.answer = 42;
        files: *unparsed

noFloor:
  code: sdk_constraint
  title: No declared floor
  group: manifest
  severity: warning
  fix: hasFix
  parameters:
    sdk: string
    field: string
    needed: string?
    leftOut: string?
  problem: 'The package does not say which releases of {sdk} it runs on.'
  correction: 'Set {field} to [{needed}, which is what the code needs|the range that you support].[ Not counted, as probable or optional: {leftOut}.]'
  documentation:
    description: |
      The manifest declares no range, so package managers install the package on any release without a warning. A range
      that is invalid is not a diagnostic: the run ends with exit status 2.
    examples:
      - file: package.json
        code: |
          [!{!] "name": "last" }
        files: &last
          index.js: |
            exports.last = (...items) => items.at(-1);
    fixes:
      - text: Declare the range that `sdkcheck min` prints, or a narrower one.
        file: package.json
        code: |
          { "name": "last", "engines": { "node": ">=16.6.0" } }
        files: *last

typingsNewer:
  code: sdk_mismatch
  title: Typings newer than the floor
  group: manifest
  severity: info
  fix: noFix
  parameters:
    typings: string
    version: string
    sdk: string
    declared: string
  problem: '{typings}@{version} describes a newer {sdk} than the floor of the declared range {declared}.'
  correction: Install the typings of the floor, so that the compiler offers only what it has.
  documentation:
    description: |
      The typings in `devDependencies` describe a later release than the floor, so the editor and the compiler accept APIs
      that the floor lacks. sdkcheck still reports each use of one.
    examples:
      - file: package.json
        code: |
          {
            "engines": { "node": [!"^18"!] },
            "devDependencies": { "@types/node": "^22.0.0" }
          }
        files:
          index.js: &answer |
            exports.answer = 42;
          node_modules/@types/node/package.json: |
            { "name": "@types/node", "version": "22.0.0" }
    fixes:
      - text: Install the typings that match the floor.
        file: package.json
        code: |
          {
            "engines": { "node": "^18" },
            "devDependencies": { "@types/node": "^18.0.0" }
          }
        files:
          index.js: *answer
          node_modules/@types/node/package.json: |
            { "name": "@types/node", "version": "18.0.0" }

installedOutside:
  code: sdk_mismatch
  title: Installed SDK outside the declared range
  group: manifest
  severity: info
  fix: noFix
  parameters:
    sdk: string
    version: string
    declared: string
  problem: 'The installed {sdk} {version} lies outside the declared range {declared}.'
  correction: Install a release in the range, or change the range.
  documentation:
    description: |
      The package is developed and tested against a release that it does not promise to run on.
    examples:
      - file: package.json
        code: |
          { "peerDependencies": { "react": [!"^18.0.0"!] }, "engines": { "node": ">=18" } }
        files: &react
          index.js: |
            module.exports = require('react');
          node_modules/react/package.json: |
            { "name": "react", "version": "19.0.0" }
    fixes:
      - text: If the package works with the installed release, promise it.
        file: package.json
        code: |
          { "peerDependencies": { "react": "^18.0.0 || ^19.0.0" }, "engines": { "node": ">=18" } }
        files: *react

deprecatedUse:
  code: deprecated_member_use
  title: Deprecated API
  group: stability
  severity: info
  fix: noFix
  parameters:
    feature: string
    detail: string?
  problem: '{feature} is deprecated.'
  correction: '[{detail}|A later release may remove it.]'
  documentation:
    description: |
      The API is deprecated on the newest promised release. Once one removes it, the use is reported as
      `sdk_version_removed`. Legacy parts of JavaScript itself, such as `substr`, are not reported.
      Bundles and compilers' helpers are passed over.
    examples:
      - engines: node >=18
        code: |
          const fs = require('fs');
          exports.exists = (path, done) => fs.[!exists!](path, done);
    fixes:
      - text: Use what the tag recommends.
        engines: node >=18
        code: |
          const fs = require('fs');
          exports.exists = (path, done) => fs.access(path, (error) => done(!error));

experimentalUse:
  code: experimental_member_use
  title: Experimental API
  group: stability
  severity: info
  fix: noFix
  parameters:
    feature: string
  problem: '{feature} is experimental.'
  correction: Any release may change or remove it.
  documentation:
    description: |
      The API is present, but on the newest promised release it is still experimental, so semantic versioning does not
      protect it. Bundles and compilers' helpers are passed over.
    examples:
      - engines: node ^18 || ^20
        code: |
          exports.download = (url) => [!fetch!](url);
    fixes:
      - text: Promise only the releases where it is stable.
        engines: node >=21
        code: |
          exports.download = (url) => fetch(url);
      - text: Accept the risk, and say why.
        engines: node ^18 || ^20
        code: |
          // sdkcheck-ignore experimental_member_use -- tested on 18 and 20
          exports.download = (url) => fetch(url);

unnecessaryGuard:
  code: unnecessary_guard
  title: Guard that the floor makes constant
  group: leftovers
  severity: info
  fix: needsFix
  parameters:
    sdk: string
    declared: string
    outcome: [ 'true', 'false' ]
  problem: 'This test is {outcome} on every release of {sdk} in the declared range {declared}.'
  correction: Remove it, with the code that never runs.
  documentation:
    description: |
      A test for a version or a feature has the same outcome on every promised release, usually because the floor was
      raised after it was written. Bundles and compilers' helpers are passed over.
    examples:
      - engines: node >=18
        code: |
          const major = Number(process.versions.node.split('.')[0]);
          exports.mode = [!major >= 16!] ? 'modern' : 'legacy';
    fixes:
      - text: Keep only the branch that runs.
        engines: node >=18
        code: |
          exports.mode = 'modern';

unusedSuppression:
  code: unused_suppression
  title: Comment that silences nothing
  group: leftovers
  severity: info
  fix: hasFix
  parameters:
    target: string?
  problem: 'This comment silences nothing[, as {target} is not reported here].'
  correction: Remove it.
  documentation:
    description: |
      No diagnostic matches an `sdkcheck-ignore` comment. Left in place, it would hide a later mistake.
    examples:
      - engines: node >=18
        code: |
          [!// sdkcheck-ignore sdk_version_since -- polyfilled by the host!]
          exports.has = (object, key) => Object.hasOwn(object, key);
    fixes:
      - text: Remove the comment.
        engines: node >=18
        code: |
          exports.has = (object, key) => Object.hasOwn(object, key);

badDirective:
  code: unused_suppression
  title: Malformed sdkcheck comment
  group: leftovers
  severity: info
  fix: noFix
  parameters:
    problem: string
  problem: 'This sdkcheck comment has no effect: {problem}.'
  correction: Correct it, or remove it.
  documentation:
    description: |
      A comment starts like an sdkcheck directive, but is not one that sdkcheck knows.
    examples:
      - engines: node >=18
        code: |
          [!// sdkcheck-ignroe sdk_version_since!]
          exports.answer = 42;
    fixes:
      - text: Correct the comment, or remove it if there is nothing to silence.
        engines: node >=18
        code: |
          exports.answer = 42;
