import type { Node, SyntaxKind } from 'typescript/ast';
import type { CompilerOptions } from 'typescript/sync';
import type { NodeOf } from '../analysis/syntax/kinds.ts';
import type { ArgumentUse } from '../analysis/uses/calls.ts';
import type { DeclarationUse } from '../analysis/uses/declarations.ts';
import type { Use } from '../analysis/uses/detector.ts';
import type { Failure } from '../analysis/uses/failures.ts';
import type { RefusedFlag } from '../analysis/uses/flags.ts';
import type { OutdatedGuard } from '../analysis/uses/outdated-guards.ts';
import type { Refusal } from '../analysis/uses/refusals.ts';
import type { ResultUse } from '../analysis/uses/results.ts';
import type { MessageName, MessageParameters } from '../catalogue/index.ts';
import type { Feature } from '../sdk/changelog.ts';
import type { Dependency, JsonFile, Severity } from '../project/index.ts';
import type { Span } from '../text/lines.ts';
import type { PublishedType, StatusUse, TypedUse } from '../typings/index.ts';
import type { ReleaseSet } from '../versions/index.ts';

export function defineRule(rule: Rule): Rule {
  return rule;
}

/** A rule only reports. It runs once for each SDK that a package is checked against. */
export interface Rule {
  name: string;
  /** The codes that it adds, with their default severities. */
  codes?: Readonly<Record<string, Severity>>;
  /** The one SDK that it is about. Default: all. */
  sdk?: string;
  /** Of two findings at one span, the one with the higher priority is kept. With none, a finding is always kept. */
  priority?: number;
  /** Whether it has anything to look for in any file of the package. It spares asking `appliesTo` of each. */
  appliesToPackage?(context: PackageContext): boolean;
  /** Whether it has anything to look for in this file. */
  appliesTo?(context: FileContext): boolean;
  /** Listeners by the name of a `SyntaxKind`. Types and other erased code are not visited. */
  nodes?: NodeListeners;
  /** Uses of the SDK's features. */
  uses?: UseListener<Use> & {
    /** Looks only at uses that stand in a test. */
    where?: 'tested';
  };
  /** Calls that give the SDK's parameters, options and events. */
  arguments?: UseListener<ArgumentUse>;
  /** Uses of the package's own declarations that have a JSDoc tag. */
  declarations?: {
    /** The tag's name, and a pattern that its text starts with. Nothing to look for none. */
    tag(context: PackageContext): { name: string; text?: string } | undefined;
    frontier?: string;
    report(use: DeclarationUse, context: FileContext): void;
  };
  file?(context: FileContext): void;
  package?(context: PackageContext): void;
}

export type NodeListeners = {
  readonly [Name in keyof typeof SyntaxKind]?: (node: NodeOf<(typeof SyntaxKind)[Name]>, context: FileContext) => void;
};

export interface UseListener<Found> {
  /** The set of features to find. */
  in(feature: Feature, context: PackageContext): boolean;
  /** A JSDoc tag. Uses inside a declaration that has it are not reported. */
  frontier?: string;
  report(use: Found, context: FileContext): void;
}

export interface PackageContext {
  readonly sdk: { readonly name: string; readonly title: string; readonly host?: string; readonly knownFrom?: number };
  /** The promised range as written, and as a set. */
  readonly range: string;
  readonly promised: ReleaseSet;
  readonly manifest: JsonFile | undefined;
  /** Where the range is written. */
  readonly constraint: Place | undefined;
  /** What the configuration has under `settings` for this rule. */
  readonly settings: unknown;
  /** Whether the configuration asks for the package's own deprecated and experimental declarations. */
  readonly ownDeclarations: boolean;
  readonly signal: AbortSignal | undefined;
  feature(id: string): Feature | undefined;
  /** Whether some promised release lacks the feature. */
  lacks(feature: Feature | string): boolean;
  /** The releases that a range of the changelog stands for. */
  releases(range: string | undefined): ReleaseSet;
  /** The installed production dependencies, transitive ones too. */
  dependencies(): readonly Dependency[];
  /** The version of an installed package. */
  installed(name: string): string | undefined;
  /** Whether a file of code ships, by its path in the package. A `*` or a closing slash stands for anything. */
  ships(path: string): boolean;
  /** The names of a peer in the package's published typings that some promised release lacks. */
  publishedTypes(): readonly PublishedType[];
  /** The text of the `deprecated` or `experimental` tag that a library's typings give a feature. */
  remark(feature: Feature, tag: string): string | undefined;
  report(report: Report): void;
  /** Reports, in the words that fit, if a promised release lacks a feature and gets to where it is needed. */
  need(need: Need): void;
}

export interface FileContext extends PackageContext {
  readonly file: RuleFile;
  /** The promised releases that can get to a node. */
  reach(node: Node): ReleaseSet;
  /** The API paths of what an expression may be, such as `fs.cpSync`. */
  resolve(node: Node): string[];
  /** The value of an expression, if that is the same on every release. */
  constant(node: Node): unknown;
  /** The releases on which a condition may be true, and those on which it may be false. */
  truth(node: Node): { yes: ReleaseSet; no: ReleaseSet };
  /** Where a use does harm on the releases that lack its feature. */
  failures(use: Use): Failure[];
  /** The command-line flags that this file gives to Node.js, and that a promised release refuses. */
  refusedFlags(): readonly RefusedFlag[];
  /** The places in this file that rely on a result which some promised release does not give. */
  resultUses(): readonly ResultUse[];
  /** The uses in this file behind a test for another platform that some release passes. */
  outdatedGuards(): readonly OutdatedGuard[];
  /** Where this file stops the package from loading on some promised releases. */
  refusals(): readonly Refusal[];
  /** The uses of a library in this file that only types show: overloads, keys, props and overrides. */
  typedUses(): readonly TypedUse[];
  /** The keys, props and overloads in this file that a library's typings tag as deprecated or experimental. */
  statusUses(): readonly StatusUse[];
  /** The identifiers and strings of the file that have this text. */
  named(text: string): Node[];
  /** The text after each JSDoc tag of that name on a declaration. */
  tags(declaration: Node, name: string): string[];
  /** The releases that a declaration says it is for, with a `@since` tag that names the SDK. */
  since(declaration: Node): ReleaseSet | undefined;
  isStrict(node: Node): boolean;
  span(node: Node): Span;
  text(node: Node): string;
}

export interface RuleFile {
  readonly path: string;
  readonly text: string;
  readonly language: 'js' | 'jsx' | 'ts' | 'tsx';
  /** What it runs as. */
  readonly format: 'commonjs' | 'module';
  /** Its first piece of ES module syntax, if that alone makes it a module. */
  readonly detectedBy: Node | undefined;
  /** Present when it is compiled before it runs. `other` is a bundler or a loader, whose settings are unknown. */
  readonly build:
    | { compiler: 'tsc' | 'other'; options: CompilerOptions; tsconfig?: string; shipsAsIs?: boolean }
    | undefined;
  /** The releases that load it as an entry point of the package. */
  readonly entryOn: ReleaseSet;
  /** Whether an entry point is seen to load it. */
  readonly isLoaded: boolean;
  readonly imports: readonly RuleImport[];
  /** The features that Node.js needs to load it in this way, by their ids. ES modules themselves are taken as given. */
  featuresToLoad(method: 'require' | 'import'): string[];
}

export interface RuleImport {
  /** The declaration or the call. */
  node: Node;
  literal: Node;
  specifier: string;
  how: 'static' | 'require' | 'dynamic';
  /** Whether `require` of it leads to an ES module of an installed dependency. */
  isEsModuleDependency(): boolean;
  /** The package's own files that it leads to, each with the releases that resolve to it, and the features that select them. */
  targets: readonly { file: RuleFile; when: ReleaseSet; needs: readonly string[] }[];
  /** The same for the files of an installed dependency. */
  installed(): readonly { when: ReleaseSet; needs: readonly string[]; featuresToLoad: readonly string[] }[];
}

/** A node, a span of the current file, or a span of some other file. */
export type Place = Node | (Span & { file?: string });

export type Report = { at: Place; feature?: string; edit?: CodeEdit } & (
  | { code: string; message: string }
  | { [Name in MessageName]: { name: Name; parameters: MessageParameters[Name] } }[MessageName]
);

export interface Need {
  /** An entry of the changelog, its id, or something else that only some releases have. */
  feature: string | Feature | { id: string; title?: string; available: ReleaseSet };
  at: Place;
  /** The code that needs it, whose reach counts. Default: `at`, if that is a node. `null`: every release gets there. */
  site?: Node | null;
  /** How it goes wrong, which decides what can guard it. Default: `throw`. */
  fails?: Failure['fails'];
  /** A missing value is only passed on, so that by default it does not move a proposed range. */
  isPassedOn?: boolean;
  /** The releases on which it does. Default: those that lack the feature. */
  lacking?: ReleaseSet;
  /** The message to use. Default: too new, removed, or in a gap, whichever is the case. */
  name?: MessageName;
  /** Parameters of that message besides the usual ones. */
  parameters?: Readonly<Record<string, string | undefined>>;
  /** Features whose own finding in this file makes this one redundant. */
  containers?: readonly (Feature | string)[];
  /** The name that spells the feature, which a rewrite replaces. `at` may be far from it. */
  origin?: Node;
  edit?: CodeEdit;
}

/** A change to the file of the finding that mends it and keeps the floor. */
export interface CodeEdit extends Span {
  title: string;
  newText: string;
}
