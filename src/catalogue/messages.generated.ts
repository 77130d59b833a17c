// Generated from rules/messages.yaml by `npm run catalogue`. Do not edit.
import type { Message } from './message.ts';

export type MessageName = keyof MessageParameters;

export interface MessageParameters {
  apiTooNew: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  apiNowhere: { feature: string; sdk: string };
  syntaxTooNew: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  typingsTooNew: { feature: string; available: string; declared: string; witness: string; impliedBy?: string; skipLibCheck: string; raise?: string; replacement?: string };
  syntaxNowhere: { feature: string; sdk: string };
  apiRemoved: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  globalReadonly: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  backportGap: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  optionTooNew: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  flagRefused: { feature: string; sdk: string; available: string; declared: string; witness: string; raise?: string };
  resultChanged: { feature: string; sdk: string; available: string; declared: string; witness: string; raise?: string; replacement?: string };
  resultNowhere: { feature: string; sdk: string; replacement?: string };
  valueChanged: { feature: string; sdk: string; available: string; declared: string; witness: string; raise?: string; replacement?: string };
  guardOutdated: { feature: string; used: string; sdk: string; available: string; declared: string; witness: string; raise?: string };
  ownRefusal: { feature: string; sdk: string; available: string; declared: string; witness: string; raise?: string };
  probableUse: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  manifestTooNew: { feature: string; sdk: string; available: string; requirement?: string; declared: string; witness: string; raise?: string; replacement?: string };
  conditionsRefused: { declared: string; witness: string };
  dependencyLoad: { subject: string; dependency: string; culprit: string; chain?: string; nested?: string; use: string; needed?: string; alike?: string; sdk: string; declared: string; witness: string; raise?: string };
  dependencyCall: { subject: string; dependency: string; culprit: string; chain?: string; nested?: string; use: string; needed?: string; alike?: string; sdk: string; declared: string; witness: string; raise?: string };
  dependencyProbable: { action: string; subject: string; dependency: string; culprit: string; chain?: string; nested?: string; use: string; needed?: string; alike?: string; sdk: string; declared: string; witness: string; raise?: string };
  dependencyFloor: { dependency: string; version: string; sdk: string; supported: string; declared: string; witness: string; chain?: string; others?: string; failing?: string; checked?: string; raise?: string };
  unparsedFile: { problem: string };
  noFloor: { sdk: string; field: string; needed?: string; leftOut?: string };
  typingsNewer: { typings: string; version: string; sdk: string; declared: string };
  installedOutside: { sdk: string; version: string; declared: string };
  deprecatedUse: { feature: string; detail?: string };
  experimentalUse: { feature: string };
  unnecessaryGuard: { sdk: string; declared: string; outcome: "true" | "false" };
  unusedSuppression: { target?: string };
  badDirective: { problem: string };
}

export const messages: Readonly<Record<MessageName, Message>> = {
  apiTooNew: {
    code: "sdk_version_since",
    title: "API newer than the floor",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.",
    correction: "[Declare {raise}|Guard the use][, or use {replacement}].",
  },
  apiNowhere: {
    code: "sdk_version_since",
    title: "API that no release has without a flag",
    group: "versions",
    severity: "error",
    fix: "noFix",
    problem: "No release of {sdk} has {feature} without a flag.",
    correction: "Guard the use, or get it from a package.",
  },
  syntaxTooNew: {
    code: "sdk_version_syntax",
    title: "Syntax newer than the floor",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.",
    correction: "[Declare {raise}|Rewrite the code][, or use {replacement}].",
  },
  typingsTooNew: {
    code: "sdk_version_typings",
    title: "Typings that a promised TypeScript rejects",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} needs TypeScript {available}, but [{impliedBy} implies {declared}, which|the declared range {declared}] admits {witness}. {skipLibCheck}",
    correction: "[Correct {impliedBy} or the files that it picks, or declare {raise}|Declare {raise}|Change the typings][, or use {replacement}].",
  },
  syntaxNowhere: {
    code: "sdk_version_syntax",
    title: "Syntax that no release runs",
    group: "versions",
    severity: "error",
    fix: "noFix",
    problem: "No release of {sdk} runs {feature}.",
    correction: "Compile the file before it ships, or rewrite the code.",
  },
  apiRemoved: {
    code: "sdk_version_removed",
    title: "Feature that a promised release removed",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} exists only in [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.",
    correction: "[Use {replacement}|Remove or guard the use][, or declare {raise}].",
  },
  globalReadonly: {
    code: "sdk_version_removed",
    title: "Global that a promised release made read-only",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "Assigning to {feature} in strict code works only in [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}, where it throws.",
    correction: "Use [{replacement}|Object.defineProperty][, or declare {raise}].",
  },
  backportGap: {
    code: "sdk_version_gap",
    title: "Gap between a backport and its release",
    group: "versions",
    severity: "warning",
    fix: "hasFix",
    problem: "{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} also admits {witness}, which lacks it.",
    correction: "[Declare {raise}|Avoid it on such releases][, or use {replacement}].",
  },
  optionTooNew: {
    code: "sdk_version_option",
    title: "Option newer than the floor",
    group: "versions",
    severity: "warning",
    fix: "hasFix",
    problem: "{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}, which ignores or refuses it.",
    correction: "[Declare {raise}|Do without it][, or use {replacement}].",
  },
  flagRefused: {
    code: "sdk_version_flag",
    title: "Command-line flag that a promised release refuses",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} exists only in {sdk} {available}, but the declared range {declared} admits {witness}, which refuses to start with it.",
    correction: "[Declare {raise}, or pass|Pass] the flag only where `process.allowedNodeEnvironmentFlags` has it.",
  },
  resultChanged: {
    code: "sdk_version_behavior",
    title: "Result that a promised release does not give",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} works only in {sdk} {available}, but the declared range {declared} admits {witness}, where this throws.",
    correction: "[Use {replacement}|Do without it][, or declare {raise}].",
  },
  resultNowhere: {
    code: "sdk_version_behavior",
    title: "Result that no release gives without a flag",
    group: "versions",
    severity: "error",
    fix: "noFix",
    problem: "{feature} was only ever given behind a flag, so this throws on every release of {sdk} that has the function.",
    correction: "[Use {replacement}|Do without it].",
  },
  valueChanged: {
    code: "sdk_version_value",
    title: "Value that differs on a promised release",
    group: "versions",
    severity: "warning",
    fix: "hasFix",
    problem: "{feature} is what {sdk} {available} gives, but the declared range {declared} admits {witness}, where this never matches.",
    correction: "[Use {replacement}|Test for both values][, or declare {raise}].",
  },
  guardOutdated: {
    code: "sdk_version_guard",
    title: "Test for a browser that a promised release passes",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "A test for {feature} keeps out only {sdk} {available}, but the declared range {declared} admits {witness}, which passes it and lacks {used}.",
    correction: "Test for {used} itself[, or declare {raise}].",
  },
  ownRefusal: {
    code: "sdk_version_refused",
    title: "Promised release that the package itself refuses",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} lets the package load only on {sdk} {available}, but the declared range {declared} admits {witness}.",
    correction: "[Declare {raise}, or relax|Relax] the check.",
  },
  probableUse: {
    code: "sdk_version_probable",
    title: "Probable use of a method newer than the floor",
    group: "versions",
    severity: "warning",
    fix: "hasFix",
    problem: "This is probably {feature}, which needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.",
    correction: "[Declare {raise}|Guard the use][, or use {replacement}].",
  },
  manifestTooNew: {
    code: "sdk_version_manifest",
    title: "Manifest field newer than the floor",
    group: "manifest",
    severity: "error",
    fix: "hasFix",
    problem: "{feature} needs [{requirement}|{sdk} {available}], but the declared range {declared} admits {witness}.",
    correction: "[Declare {raise}|Do without it][, or use {replacement}].",
  },
  conditionsRefused: {
    code: "sdk_version_conditions",
    title: "Conditions that early Node.js 13 refuses",
    group: "manifest",
    severity: "info",
    fix: "noFix",
    problem: "The declared range {declared} admits Node.js {witness}, which refuses these conditions and does not try \"main\".",
    correction: "Leave 13 out of the range, or put the conditions in an array that ends with a plain path.",
  },
  dependencyLoad: {
    code: "sdk_version_dependency",
    title: "Dependency that fails to load",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "Loading {subject} fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]",
    correction: "[Declare {raise}, or pin|Pin], update or replace {dependency}.[ An application can override {nested} instead.]",
  },
  dependencyCall: {
    code: "sdk_version_dependency",
    title: "Function of a dependency that fails",
    group: "versions",
    severity: "error",
    fix: "hasFix",
    problem: "Calling {subject} fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]",
    correction: "[Declare {raise}, or pin|Pin], update or replace {dependency}.[ An application can override {nested} instead.]",
  },
  dependencyProbable: {
    code: "sdk_version_probable",
    title: "Dependency that probably fails",
    group: "versions",
    severity: "warning",
    fix: "hasFix",
    problem: "{action} {subject} probably fails on {sdk} {witness}, which the declared range {declared} admits: {culprit}[ (through {chain})] uses {use}, which [needs {needed}|no release has].[ The same goes for {alike}.]",
    correction: "[Declare {raise}, or pin|Pin], update or replace {dependency}.[ An application can override {nested} instead.]",
  },
  dependencyFloor: {
    code: "dependency_floor",
    title: "Dependency with a higher floor",
    group: "manifest",
    severity: "warning",
    fix: "hasFix",
    problem: "{dependency}@{version}[ (through {chain})] supports {sdk} {supported}, but the declared range {declared} admits {witness}.[ The same goes for {others}.][ The code was seen to fail on {failing}.| Only the declared range is narrower: {checked} was not seen to fail.| The code was not checked.]",
    correction: "[Declare {raise}, or depend|Depend] on a version that supports the whole range.",
  },
  unparsedFile: {
    code: "unparsed_file",
    title: "Shipped file that does not parse",
    group: "manifest",
    severity: "warning",
    fix: "noFix",
    problem: "This file ships and could be imported, but was not checked. {problem}",
    correction: "Correct it, stop shipping it, or add it to `ignore`.",
  },
  noFloor: {
    code: "sdk_constraint",
    title: "No declared floor",
    group: "manifest",
    severity: "warning",
    fix: "hasFix",
    problem: "The package does not say which releases of {sdk} it runs on.",
    correction: "Set {field} to [{needed}, which is what the code needs|the range that you support].[ Not counted, as probable or optional: {leftOut}.]",
  },
  typingsNewer: {
    code: "sdk_mismatch",
    title: "Typings newer than the floor",
    group: "manifest",
    severity: "info",
    fix: "noFix",
    problem: "{typings}@{version} describes a newer {sdk} than the floor of the declared range {declared}.",
    correction: "Install the typings of the floor, so that the compiler offers only what it has.",
  },
  installedOutside: {
    code: "sdk_mismatch",
    title: "Installed SDK outside the declared range",
    group: "manifest",
    severity: "info",
    fix: "noFix",
    problem: "The installed {sdk} {version} lies outside the declared range {declared}.",
    correction: "Install a release in the range, or change the range.",
  },
  deprecatedUse: {
    code: "deprecated_member_use",
    title: "Deprecated API",
    group: "stability",
    severity: "info",
    fix: "noFix",
    problem: "{feature} is deprecated.",
    correction: "[{detail}|A later release may remove it.]",
  },
  experimentalUse: {
    code: "experimental_member_use",
    title: "Experimental API",
    group: "stability",
    severity: "info",
    fix: "noFix",
    problem: "{feature} is experimental.",
    correction: "Any release may change or remove it.",
  },
  unnecessaryGuard: {
    code: "unnecessary_guard",
    title: "Guard that the floor makes constant",
    group: "leftovers",
    severity: "info",
    fix: "needsFix",
    problem: "This test is {outcome} on every release of {sdk} in the declared range {declared}.",
    correction: "Remove it, with the code that never runs.",
  },
  unusedSuppression: {
    code: "unused_suppression",
    title: "Comment that silences nothing",
    group: "leftovers",
    severity: "info",
    fix: "hasFix",
    problem: "This comment silences nothing[, as {target} is not reported here].",
    correction: "Remove it.",
  },
  badDirective: {
    code: "unused_suppression",
    title: "Malformed sdkcheck comment",
    group: "leftovers",
    severity: "info",
    fix: "noFix",
    problem: "This sdkcheck comment has no effect: {problem}.",
    correction: "Correct it, or remove it.",
  },
};

export const codes: readonly string[] = [
  "sdk_version_since",
  "sdk_version_syntax",
  "sdk_version_typings",
  "sdk_version_removed",
  "sdk_version_gap",
  "sdk_version_option",
  "sdk_version_flag",
  "sdk_version_behavior",
  "sdk_version_value",
  "sdk_version_guard",
  "sdk_version_refused",
  "sdk_version_probable",
  "sdk_version_manifest",
  "sdk_version_conditions",
  "sdk_version_dependency",
  "dependency_floor",
  "unparsed_file",
  "sdk_constraint",
  "sdk_mismatch",
  "deprecated_member_use",
  "experimental_member_use",
  "unnecessary_guard",
  "unused_suppression",
];
