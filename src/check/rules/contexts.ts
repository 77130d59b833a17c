import type { Node } from 'typescript/ast';
import { pathOf } from '../../analysis/values/api-values.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { isStrictCode, type Source } from '../../analysis/program/source.ts';
import { declaredSince } from '../../analysis/reach/declared.ts';
import { reachOf } from '../../analysis/reach/reach.ts';
import { tagsOn } from '../../analysis/syntax/tags.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import { failuresOf } from '../../analysis/uses/failures.ts';
import { refusedFlags } from '../../analysis/uses/flags.ts';
import { outdatedGuards } from '../../analysis/uses/outdated-guards.ts';
import { refusalsIn } from '../../analysis/uses/refusals.ts';
import { resultUses } from '../../analysis/uses/results.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import { truthOf } from '../../analysis/values/truth.ts';
import { soleConstant } from '../../analysis/values/value.ts';
import { formatMessage, messages } from '../../catalogue/index.ts';
import { isPattern, starOf } from '../../modules/conditions.ts';
import {
  installedPackage,
  productionDependencies,
  type Dependency,
  type Disk,
  type Floor,
  type Package,
} from '../../project/index.ts';
import type { FileContext, Need, PackageContext, Place, Report, Rule, RuleFile } from '../../rule/index.ts';
import type { TypedSdk } from '../../typings/index.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import type { Finding, Shortfall } from '../../findings/finding.ts';
import { consequenceOf, severityFor } from '../../findings/impact.ts';
import { ruleFile } from './rule-file.ts';
import { shortfallFor } from './shortfall.ts';

/** One package, one SDK, and where their findings go. */
export interface Run {
  pkg: Package;
  floor: Floor;
  interpreter: Interpreter;
  typed?: TypedSdk;
  disk: Disk;
  signal: AbortSignal | undefined;
  /** The promise that a file is held to. */
  floorOf(path: string): Shortfall['floor'];
  add(finding: Finding): void;
  /** Takes each need as it is, instead of its becoming a finding. */
  collect?(need: Need): void;
  /** The production dependencies, with what their code was seen to do. */
  dependencies?(): readonly Dependency[];
}

export function packageContext(run: Run, rule: Rule): PackageContext {
  return new Context(run, rule, undefined);
}

/** One context serves every rule of a file in turn, as there are many rules and most have nothing to do. */
export function fileContext(run: Run, rule: Rule, source: Source): FileContext {
  let context = lastContexts.get(run);
  if (!context?.serve(rule, source)) lastContexts.set(run, (context = new Context(run, rule, source)));
  return context as Context;
}

const lastContexts = new WeakMap<Run, Context>();

/** What a rule sees. With no source, only the part that `PackageContext` has is usable. */
class Context implements FileContext {
  readonly #run: Run;
  #rule: Rule;
  readonly #source: Source;
  readonly #floor: Shortfall['floor'];

  constructor(run: Run, rule: Rule, source: Source | undefined) {
    this.#run = run;
    this.#rule = rule;
    this.#source = source as Source;
    // A rule picks its set of features for the whole package, so there every file's promise counts.
    this.#floor = source
      ? run.floorOf(source.file.path)
      : { range: run.floor.range, promised: run.interpreter.promised, isLocal: false };
  }

  serve(rule: Rule, source: Source): boolean {
    if (source === this.#source) this.#rule = rule;
    return source === this.#source;
  }

  get sdk(): FileContext['sdk'] {
    return this.#run.interpreter.sdk;
  }

  get range(): string {
    return this.#floor.range;
  }

  get promised(): ReleaseSet {
    return this.#floor.promised;
  }

  get manifest(): FileContext['manifest'] {
    return this.#run.pkg.manifest;
  }

  get constraint(): Place | undefined {
    const { constraint, origin } = this.#run.floor;
    const span = origin === 'manifest' ? constraint?.file.spanOf(constraint.key) : undefined;
    return span && { ...span, file: constraint?.file.path };
  }

  get settings(): unknown {
    return this.#run.pkg.config.settings[this.#rule.name];
  }

  get ownDeclarations(): boolean {
    return this.#run.pkg.config.ownDeclarations;
  }

  get signal(): AbortSignal | undefined {
    return this.#run.signal;
  }

  get file(): RuleFile {
    return ruleFile(this.#run, this.#source);
  }

  feature: FileContext['feature'] = (id) => this.#run.interpreter.sdk.changelog.get(id);
  releases: FileContext['releases'] = (range) => this.#run.interpreter.sdk.changelog.range(range);
  dependencies: FileContext['dependencies'] = () =>
    this.#run.dependencies?.() ?? productionDependencies(this.#run.pkg, this.#run.disk);
  ships: FileContext['ships'] = (path) => {
    const { files } = this.#run.interpreter.code.layout;
    const whole = `${this.#run.pkg.directory}/${path.replace(/^\.\//, '')}`;
    return (
      files.has(whole) || (isPattern(whole) && [...files.keys()].some((file) => starOf(whole, file) !== undefined))
    );
  };
  reach: FileContext['reach'] = (site) =>
    reachOf(this.#run.interpreter, { site, among: this.promised, fails: 'ignore' });
  resolve: FileContext['resolve'] = (node) => this.#evaluate(node).flatMap(({ atom }) => pathOf(atom) ?? []);
  constant: FileContext['constant'] = (node) => soleConstant(this.#evaluate(node))?.value;
  truth: FileContext['truth'] = (node) => truthOf(this.#evaluate(node));
  failures: FileContext['failures'] = (use) => failuresOf(this.#run.interpreter, use);
  refusedFlags: FileContext['refusedFlags'] = () => refusedFlags(this.#run.interpreter, this.#source);
  resultUses: FileContext['resultUses'] = () => resultUses(this.#run.interpreter, this.#source);
  outdatedGuards: FileContext['outdatedGuards'] = () => outdatedGuards(this.#run.interpreter, this.#source);
  refusals: FileContext['refusals'] = () => refusalsIn(this.#run.interpreter, this.#source);
  named: FileContext['named'] = (text) => this.#source.tree.named(text);
  since: FileContext['since'] = (declaration) => declaredSince(this.#run.interpreter.sdk, declaration);
  isStrict: FileContext['isStrict'] = (node) => isStrictCode(this.#source, node);
  typedUses: FileContext['typedUses'] = () => this.#run.typed?.uses(this.#run.interpreter, this.#source) ?? [];
  statusUses: FileContext['statusUses'] = () => this.#run.typed?.statusUses(this.#run.interpreter, this.#source) ?? [];
  publishedTypes: FileContext['publishedTypes'] = () => this.#run.typed?.publishedTypes(this.#run.interpreter) ?? [];
  remark: FileContext['remark'] = (feature, tag) => this.#run.typed?.remark(feature.id, tag);
  tags = tagsOn;
  span = spanOf;
  text = textOf;

  lacks: FileContext['lacks'] = (given) => {
    const feature = typeof given === 'string' ? this.feature(given) : given;
    return feature !== undefined && this.#run.interpreter.isLacking(feature, this.promised);
  };

  installed: FileContext['installed'] = (name) => {
    const version = installedPackage(name, this.#run.pkg.directory, this.#run.disk)?.manifest.value.version;
    return typeof version === 'string' ? version : undefined;
  };

  report = (report: Report): void => {
    const { at, feature, edit } = report;
    if ('name' in report) {
      const { code, severity } = messages[report.name];
      return this.#add(at, {
        code,
        severity,
        feature,
        edit,
        detail: { message: formatMessage(report.name, report.parameters) },
      });
    }
    const severity = this.#rule.codes?.[report.code];
    if (!severity) throw new Error(`it reports the code ${report.code}, which is not in its \`codes\``);
    this.#add(at, { code: report.code, severity, feature, edit, detail: { message: report.message } });
  };

  need = (need: Need): void => {
    if (this.#run.collect) return this.#run.collect(need);
    const file = this.#fileOf(need.at);
    const { interpreter, pkg } = this.#run;
    const shortfall = shortfallFor(interpreter, need, this.#run.floorOf(file));
    if (!shortfall) return;
    const { id, query, ...detail } = shortfall;
    const { code, severity: usual } = messages[detail.name];
    const onlyMoving = detail.floor.fixed?.overlaps(detail.failing) === false;
    const severity = usual === 'error' && onlyMoving ? 'warning' : usual;
    const consequence = code.startsWith('sdk_version_')
      ? consequenceOf(interpreter, query ?? need.fails, detail.witness, pkg.directory)
      : undefined;
    this.#add(need.at, {
      code,
      severity: severityFor(severity, consequence?.impact),
      feature: id,
      edit: need.edit,
      origin: need.origin && { file: this.#fileOf(need.origin), span: spanOf(need.origin) },
      consequence,
      isOptional: need.isPassedOn || consequence?.impact === 'opt-in',
      detail,
    });
  };

  #evaluate(node: Node): ReturnType<typeof evaluate> {
    return evaluate(this.#run.interpreter.root, node);
  }

  #fileOf(at: Place): string {
    if ('kind' in at) return this.#run.interpreter.code.sourceOf(at).file.path;
    return at.file ?? this.#source?.file.path ?? this.manifest?.path ?? this.#run.pkg.directory;
  }

  #add(at: Place, finding: Omit<Finding, 'file' | 'span'>): void {
    const span = 'kind' in at ? spanOf(at) : { start: at.start, end: at.end };
    this.#run.add({
      ...finding,
      file: this.#fileOf(at),
      span,
      sdk: this.#run.floor.sdk,
      priority: this.#rule.priority,
    });
  }
}
