import { formatMessage, messages, type MessageParameters } from '../catalogue/index.ts';
import type { Floor } from '../project/index.ts';
import type { CodeEdit } from '../rule/index.ts';
import { queryEdit } from '../sdk/browsers/list-file.ts';
import { notationOf } from '../sdk/notations.ts';
import { jsonValueEdit } from '../text/json-edit.ts';
import { relativePath } from '../text/paths.ts';
import { formatVersion, ReleaseSet, type Version } from '../versions/index.ts';
import { shortfallOf, type Finding, type OfferedRewrite, type Shortfall } from './finding.ts';
import type { Diagnostic, Fix, Obstacle, RelatedLocation, SdkSummary } from './result.ts';
import { suppression } from './suppress.ts';
import type { Texts } from './texts.ts';

/** A promise, and what its SDK is called. */
export interface Promised {
  floor: Floor;
  title: string;
  knownFrom?: Version;
  unchecked?: string;
  note?: string;
  /** The newest known release, where every release is known. */
  newest?: Version;
  typings?: SdkSummary['typings'];
}

/** Turns findings into diagnostics, with their messages and fixes. */
export class Describer {
  readonly #texts: Texts;
  readonly #promises: ReadonlyMap<string | undefined, Promised>;
  readonly #raises = new Map<string, Fix | undefined>();

  constructor(texts: Texts, promises: readonly Promised[]) {
    this.#texts = texts;
    this.#promises = new Map(promises.map((each) => [each.floor.sdk, each]));
  }

  /** `implied` are the findings about its members, which this one stands for. */
  diagnostic(finding: Finding, implied: readonly Shortfall[]): Diagnostic {
    const { code, severity, file, span, sdk, feature, detail, generated, edit, consequence } = finding;
    const place = this.#texts.locate(file, span);
    const promise = this.#promises.get(sdk);
    const words =
      'message' in detail || !promise
        ? { message: 'message' in detail ? detail.message : '' }
        : this.#shortfall(finding, detail, promise, implied);
    const silence = code === messages.unusedSuppression.code ? undefined : suppression(this.#texts, finding);
    const fixes = [
      ...(edit ? [this.#fix('edit', file, edit)] : []),
      ...(finding.rewrites ?? []).map((rewrite) => this.#rewrite(rewrite)),
      ...(('fixes' in words && words.fixes) || []),
      ...(silence ? [this.#fix('suppress', file, silence)] : []),
    ];
    const built = generated && this.#texts.locate(generated.file, generated.span);
    return withoutAbsent({
      code,
      severity,
      ...words,
      ...place,
      sdk,
      feature,
      impact: consequence?.impact,
      effect:
        consequence?.effect && (shortfallOf(finding)?.name === 'probableUse' ? 'If so: ' : '') + consequence.effect,
      trace: consequence?.trace && [
        ...consequence.trace.map((step) => ({ ...this.#texts.locate(step.file, step.span), message: step.message })),
        { ...place, message: 'Fails here.' },
      ],
      fixes: fixes.length > 0 ? fixes : undefined,
      notRewritten: finding.notRewritten,
      generated: built && { file: built.file, line: built.line, column: built.column },
    });
  }

  /** The warning for a manifest that promises nothing. */
  noFloor({ floor, title }: Promised, passing: ReleaseSet, obstacles: readonly Obstacle[]): Diagnostic | undefined {
    const { constraint } = floor;
    if (!constraint) return undefined;
    const { code, severity } = messages.noFloor;
    const needed = passing.equals(ReleaseSet.all)
      ? undefined
      : notationOf(floor.sdk).write(passing, floor.range, constraint.notation, floor.sdk);
    const span = constraint.file.spanOf(constraint.key.slice(0, 1), 'key') ?? { start: 0, end: 1 };
    const fix = needed === undefined ? undefined : this.#raise(floor, needed);
    const uncounted = obstacles.filter(({ failing }) => notationOf(floor.sdk).parse(failing)?.overlaps(passing));
    const leftOut = uncounted.length > 0 ? namesOf(uncounted) : undefined;
    const message = formatMessage('noFloor', { sdk: title, field: constraint.key.join('.'), needed, leftOut });
    return withoutAbsent({
      code,
      severity,
      message,
      ...this.#texts.locate(constraint.file.path, span),
      sdk: floor.sdk,
      fixes: fix && [fix],
    });
  }

  summary(
    { floor, title, knownFrom, unchecked, typings }: Promised,
    findings: readonly Finding[],
  ): { summary: SdkSummary; passing: ReleaseSet } {
    const { sdk, range, origin, constraint } = floor;
    const { format } = notationOf(sdk);
    let passing = floor.promised;
    const obstacles = findings.flatMap((finding): Obstacle[] => {
      const shortfall = shortfallOf(finding);
      // Raising the package's floor does nothing for a file that has its own.
      if (!shortfall || finding.sdk !== sdk || shortfall.floor.isLocal || finding.severity === 'info') return [];
      const { code, feature = '', file, span } = finding;
      const probable = shortfall.name === 'probableUse' || shortfall.name === 'dependencyProbable';
      if (!probable && !finding.isOptional) passing = passing.minus(shortfall.failing);
      const { title: name, failing, replacement } = shortfall;
      return [
        withoutAbsent({
          ...this.#texts.locate(file, span),
          code,
          feature,
          title: name,
          failing: format(failing),
          probable,
          impact: finding.consequence?.impact,
          optional: finding.isOptional || undefined,
          replacement,
        }),
      ];
    });
    // Typings need not declare a floor, so none is offered unless they have one.
    const { start, end } = passing.intervals.at(-1) ?? {};
    const isNeedless = floor.kind === 'typings' && origin === 'missing' && !(start && end === Infinity);
    const written =
      constraint && !isNeedless
        ? {
            file: relativePath(this.#texts.root, constraint.file.path),
            key: constraint.key,
            notation: constraint.notation,
            ...(constraint.shared && { shared: true }),
          }
        : undefined;
    const summary = withoutAbsent({
      sdk,
      title,
      range,
      resolved: floor.fixed && format(floor.promised),
      origin,
      constraint: written,
      knownFrom: knownFrom === undefined ? undefined : formatVersion(knownFrom),
      unchecked,
      typings,
      passing: passing.isEmpty ? null : format(passing),
      obstacles,
    });
    return { summary, passing };
  }

  #shortfall(
    finding: Finding,
    shortfall: Shortfall,
    { floor, title }: Promised,
    implied: readonly Shortfall[],
  ): Pick<Diagnostic, 'message' | 'available' | 'related' | 'fixes'> {
    const { name, floor: held, witness, replacement } = shortfall;
    const { constraint } = floor;
    const notation = notationOf(floor.sdk);
    const available = notation.format(shortfall.available);
    const enough = held.promised.minus(shortfall.failing);
    const demanding = implied.filter(({ failing }) => failing.overlaps(enough));
    const left = demanding.reduce((set, { failing }) => set.minus(failing), enough);
    const raise = notation.write(left, held.range, constraint?.notation ?? 'range', floor.sdk);
    const advised = raise ?? (left.isEmpty ? undefined : notation.advise?.(left, held.range, held.promised));
    const parameters = {
      feature: messages[name].problem.startsWith('{feature}') ? shortfall.title : inSentence(shortfall.title),
      sdk: title,
      available,
      requirement: notation.requirement?.(shortfall.available, shortfall.failing),
      declared: held.range,
      witness,
      raise: advised !== undefined && demanding.length > 0 ? `${advised} (for ${namesOf(demanding)})` : advised,
      replacement,
      ...shortfall.parameters,
    };
    const isOwn = floor.origin === 'manifest' && !held.isLocal;
    const span = isOwn
      ? constraint?.file.spanOf(floor.impliedBy ?? constraint.key, floor.impliedBy && 'key')
      : undefined;
    const related: RelatedLocation[] = [
      ...(finding.related ?? []).map((each) => ({
        ...this.#texts.locate(each.file, each.span),
        message: each.message,
      })),
      ...(span && constraint
        ? [
            {
              ...this.#texts.locate(constraint.file.path, span),
              message: `${title} ${held.range} is ${floor.impliedBy ? 'implied' : 'declared'} here.`,
            },
          ]
        : []),
      ...(finding.others ?? []).map((other) => ({
        ...this.#texts.locate(other.file, other.span),
        message: 'Also here.',
      })),
    ];
    const fix = isOwn && raise !== undefined && finding.severity !== 'info' ? this.#raise(floor, raise) : undefined;
    return {
      message: formatMessage(name, parameters as MessageParameters[typeof name]),
      available,
      related: related.length > 0 ? related : undefined,
      fixes: fix && [fix],
    };
  }

  #raise({ sdk, constraint }: Floor, range: string): Fix | undefined {
    const key = `${sdk} ${range}`;
    if (constraint && !constraint.shared && !this.#raises.has(key)) {
      const { file, key: field, notation, prefix = '' } = constraint;
      const edit = {
        ...(notation === 'query'
          ? queryEdit(file.text, field, range)
          : jsonValueEdit(file.text, field, prefix + range)),
        title: `Set ${notation === 'query' ? 'the browserslist' : field.join('.')} to ${range}`,
      };
      this.#raises.set(key, this.#fix('raise', constraint.file.path, edit));
    }
    return this.#raises.get(key);
  }

  #rewrite({ edits, ...rest }: OfferedRewrite): Fix {
    const located = edits.map((edit) => ({ ...this.#texts.locate(edit.file, edit), newText: edit.newText }));
    return { kind: 'edit', ...rest, edits: located };
  }

  #fix(kind: Fix['kind'], file: string, edit: CodeEdit): Fix {
    return { kind, title: edit.title, edits: [{ ...this.#texts.locate(file, edit), newText: edit.newText }] };
  }
}

/** The first few titles, inside a sentence. */
function namesOf(features: readonly { title: string }[]): string {
  const titles = [...new Set(features.map(({ title }) => inSentence(title)))];
  return titles.slice(0, 3).join(', ') + (titles.length > 3 ? ` and ${titles.length - 3} more` : '');
}

/** A title that is a phrase starts with a capital, which only the start of a sentence wants. */
function inSentence(title: string): string {
  return title.replace(/^(The|An?|On) /, (word) => word.toLowerCase());
}

function withoutAbsent<Data extends object>(data: Data): Data {
  return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined)) as Data;
}
