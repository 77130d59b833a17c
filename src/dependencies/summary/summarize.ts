import type { Node } from 'typescript/ast';
import type { Load } from '../../analysis/program/loads.ts';
import { moduleSyntax, topLevelAwait, type Source } from '../../analysis/program/source.ts';
import { linkedModules } from '../../analysis/program/package-code.ts';
import { installsOf } from '../../analysis/reach/polyfills.ts';
import { definitionsOf } from '../../analysis/syntax/definitions.ts';
import { spanOf } from '../../analysis/syntax/tree.ts';
import { candidatesIn } from '../../analysis/uses/candidates.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import type { Need } from '../../rule/index.ts';
import type { Feature } from '../../sdk/changelog.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { relativePath } from '../../text/paths.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { usesOfImport } from './calls.ts';
import type { Analysis, Call, DependencyModule, Place, Request, Summary, Trigger } from '../model.ts';
import { throwsOn, versionChecksIn } from './throws.ts';
import { surelyChosenOn, triggerKey, triggersOfFile, triggersOfSite, triggersOfUse } from './triggers.ts';

/** A load that leads out of the package. */
export type PackageImport = Load & Pick<Request, 'specifier' | 'how'>;

export function packageImportsIn({ code, sdk }: Interpreter, source: Source): PackageImport[] {
  return code.loadsBy(source).filter((load): load is PackageImport => {
    const { specifier, how, targets } = load;
    if (specifier === undefined || how === 'guessed' || targets.length > 0) return false;
    return !/^(?:[./]|\w+:|$)/.test(specifier) && !moduleOf(sdk, specifier);
  });
}

/** Answers the questions about one module that need its syntax. */
export class Summarizer {
  readonly #analysis: Analysis;
  readonly #interpreter: Interpreter;
  readonly #module: DependencyModule;
  /** The files that loading the module, or calling an export, is seen to load. */
  readonly #loaded: Source[];
  readonly #linked: ReadonlySet<Source>;

  constructor(analysis: Analysis, module: DependencyModule) {
    const { interpreter } = analysis;
    this.#analysis = analysis;
    this.#interpreter = interpreter;
    this.#module = module;
    const entry = interpreter.code.sources.get(module.entry);
    this.#linked = entry?.format === 'module' ? linkedModules(interpreter.code, entry) : new Set();
    this.#loaded = [...interpreter.code.sources.values()].filter(
      ({ tree }) => triggersOfFile(interpreter, tree.root).length > 0,
    );
  }

  summary(): Summary {
    const { code } = this.#interpreter;
    const { entry, pkg } = this.#module;
    const source = code.sources.get(entry);
    const syntax = source && moduleSyntax(source.tree);
    const [awaited] = [...this.#linked].flatMap(({ tree }) => topLevelAwait(tree) ?? []);
    return {
      entry: source && { declared: source.file.format, moduleSyntax: syntax && this.#placeOf(syntax) },
      topLevelAwait: awaited && this.#placeOf(awaited),
      failures: [...this.#failures(), ...this.#versionChecks()],
      requests: this.#imports().flatMap((load) => this.#request(load) ?? []),
      polyfills: this.#polyfills(),
      unread: code.faults.map(({ file = entry, message }) => ({
        file: relativePath(pkg.directory, file),
        problem: message,
      })),
    };
  }

  /** Where the module calls the function that a request imports at `path`. */
  calls({ file, span, specifier }: Request, path: readonly string[], rejects: boolean): Call[] {
    const interpreter = this.#interpreter;
    const load = this.#imports().find((each) => {
      const place = each.specifier === specifier ? this.#placeOf(each.literal ?? each.site) : undefined;
      return place?.file === file && place.span.start === span.start;
    });
    return (load ? usesOfImport(interpreter, load, path) : [])
      .map((use) => ({
        ...('call' in use ? this.#placeOf(use.callee) : { file, span }),
        triggers: triggersOfUse(interpreter, use, rejects),
      }))
      .filter(({ triggers }) => triggers.length > 0);
  }

  #imports(): PackageImport[] {
    return this.#loaded.flatMap((source) => packageImportsIn(this.#interpreter, source));
  }

  #request(load: PackageImport): Request | undefined {
    const { site, literal, specifier, how } = load;
    const triggers = within(
      triggersOfSite(this.#interpreter, site, how === 'dynamic'),
      surelyChosenOn(this.#interpreter, load),
    );
    const isLinked = how === 'static' && this.#linked.has(load.from);
    return triggers.length > 0 ? { ...this.#placeOf(literal ?? site), specifier, how, triggers, isLinked } : undefined;
  }

  /** Of the uses of one feature, only those are kept that fail on more releases, or for another trigger. */
  #failures(): Summary['failures'] {
    const failures: Summary['failures'] = [];
    const known = new Map<string, ReleaseSet>();
    const knownFor = (id: string, trigger: Trigger): ReleaseSet =>
      known.get(`${id} ${triggerKey(trigger)}`) ?? ReleaseSet.none;
    for (const source of this.#loaded) {
      for (const need of this.#analysis.needsIn(source)) {
        const feature =
          typeof need.feature === 'string' ? this.#interpreter.sdk.changelog.get(need.feature) : need.feature;
        // What no release has is in code for another platform, however sure it looks.
        if (!feature || feature.available.isEmpty) continue;
        const { id, available } = feature;
        const lacking = (need.lacking ?? available.complement()).intersect(this.#interpreter.promised);
        const candidates = lacking.isEmpty ? [] : within(this.#triggersOf(need, source), lacking);
        const novel = candidates.filter((trigger) => !trigger.releases.isSubsetOf(knownFor(id, trigger)));
        const shortfall = novel.length > 0 ? this.#analysis.shortfallOf(need) : undefined;
        const triggers = shortfall ? within(novel, shortfall.failing) : [];
        if (!shortfall || triggers.length === 0) continue;

        for (const trigger of triggers)
          known.set(`${id} ${triggerKey(trigger)}`, trigger.releases.union(knownFor(id, trigger)));
        const { at } = need;
        const place =
          'kind' in at
            ? this.#placeOf(at)
            : { file: this.#placeOf(source.tree.root).file, span: { start: at.start, end: at.end } };
        failures.push({ cause: { ...place, feature: id, title: shortfall.title, available }, triggers });
      }
    }
    return failures;
  }

  #versionChecks(): Summary['failures'] {
    const interpreter = this.#interpreter;
    return this.#loaded
      .flatMap((source) => versionChecksIn(interpreter, source))
      .map(({ site, available }) => ({
        cause: { ...this.#placeOf(site), feature: 'version check', title: 'A version check', available },
        triggers: within(triggersOfSite(interpreter, site, false), available.complement()),
      }))
      .filter(({ triggers }) => triggers.length > 0);
  }

  #triggersOf(need: Need, source: Source): Trigger[] {
    const interpreter = this.#interpreter;
    const site = need.site === undefined && 'kind' in need.at ? need.at : need.site;
    if (!site || need.fails === 'load') return triggersOfFile(interpreter, site?.getSourceFile() ?? source.tree.root);
    const throwing = throwsOn(interpreter, need, site).intersect(interpreter.promised);
    if (throwing.isEmpty) return [];
    const triggers = within(triggersOfSite(interpreter, site, need.fails === 'reject'), throwing);
    return need.name === 'probableUse' ? triggers.map((each) => ({ ...each, isProbable: true })) : triggers;
  }

  #polyfills(): Summary['polyfills'] {
    const interpreter = this.#interpreter;
    const entry = interpreter.code.sources.get(this.#module.entry)?.tree.root;
    const written = new Set(this.#loaded.flatMap((source) => featuresWrittenIn(interpreter, source)));
    return Object.fromEntries(
      [...written].flatMap((feature) => {
        const installs = (entry && installsOf(interpreter, feature).get(entry)) ?? [];
        const releases = installs.reduce((set, { when }) => set.union(when), ReleaseSet.none);
        return releases.isEmpty ? [] : [[feature.id, releases]];
      }),
    );
  }

  #placeOf(node: Node): Place {
    const { path } = this.#interpreter.code.sourceOf(node).file;
    return { file: relativePath(this.#module.pkg.directory, path), span: spanOf(node) };
  }
}

function within(triggers: readonly Trigger[], releases: ReleaseSet): Trigger[] {
  return triggers
    .map((trigger) => ({ ...trigger, releases: trigger.releases.intersect(releases) }))
    .filter((trigger) => !trigger.releases.isEmpty);
}

/** The lacking features whose name a file writes to a built-in object. Looking for their polyfills costs more. */
function featuresWrittenIn(interpreter: Interpreter, { tree }: Source): Feature[] {
  const { sketch } = interpreter;
  const isBuiltIn = (owner: Node): boolean =>
    evaluate(sketch.root, owner).some(
      ({ atom: { kind } }) => kind === 'api' || kind === 'prototype' || kind === 'global',
    );
  return candidatesIn(sketch, tree).flatMap(({ text, features }) => {
    const lacking = features.filter((feature) => interpreter.isLacking(feature));
    return lacking.length > 0 && definitionsOf(tree, text).some(({ owner }) => isBuiltIn(owner)) ? lacking : [];
  });
}
