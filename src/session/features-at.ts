import type { Node } from 'typescript/ast';
import { hasFile } from '../modules/index.ts';
import { instanceOwner, type Feature } from '../sdk/changelog.ts';
import { notationOf } from '../sdk/notations.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { FileContext, Rule } from '../rule/index.ts';
import type { Span } from '../text/lines.ts';
import { ReleaseSet, type Notation } from '../versions/index.ts';
import { checkProject, type OpenProject } from '../check/check-project.ts';

/** A feature of an SDK, where code names it. */
export interface NamedFeature {
  feature: Feature;
  span: Span;
  /** The title of its SDK. */
  sdk: string;
  notation: Notation;
  /** The releases that have it, and all that it is reached through. */
  available: ReleaseSet;
  /** Only its name says that it is this feature. */
  probable: boolean;
  /** What the package promises, if anything. */
  floor?: { range: string; promised: ReleaseSet };
}

/** The features that the name at an offset of a file stands for, whether or not a promised release lacks them. */
export async function featuresAt(
  compiler: Compiler,
  { project, disk }: OpenProject,
  path: string,
  offset: number,
): Promise<NamedFeature[]> {
  const [pkg] = project.packages;
  if (!pkg || !hasFile(pkg, path)) return [];
  const text = disk.read(path) ?? '';
  const word = runAt(text, offset, /[\w$]/);
  const specifier = runAt(text, offset, /[\w@/:.-]/).replace(/^\w+:/, '');
  if (!word) return [];

  const found = new Map<Feature, NamedFeature>();
  const isAtOffset = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  const add = (
    context: FileContext,
    at: Node,
    feature: Feature,
    through: readonly Feature[],
    probable: boolean,
  ): void => {
    const span = context.span(at);
    if (!isAtOffset(span) || found.has(feature)) return;
    // An instance can be older than the name of its class.
    const needed = instanceOwner(feature) ? [] : through;
    const available = needed.reduce((set, each) => set.intersect(each.available), feature.available);
    const floor = pkg.floors.find(({ sdk, origin }) => sdk === context.sdk.name && origin !== 'missing');
    const { title, name } = context.sdk;
    found.set(feature, { feature, span, sdk: title, notation: notationOf(name), available, probable, floor });
  };
  const rule: Rule = {
    name: 'features-at',
    uses: {
      in: ({ id, name }) => name === word || id === specifier,
      report: ({ name, feature, containers, probable }, context) => add(context, name, feature, containers, probable),
    },
    // A variable that holds a feature is no use of it.
    file(context) {
      const name = found.size === 0 ? context.named(word).find((node) => isAtOffset(context.span(node))) : undefined;
      if (!name) return;
      for (const feature of context.resolve(name).flatMap((id) => context.feature(id) ?? []))
        add(context, name, feature, [], false);
    },
  };
  // Types are only asked for where a promised release lacks the name.
  const floors = pkg.floors.map((floor) => ({ ...floor, promised: ReleaseSet.all }));
  const widened = { ...project, packages: [{ ...pkg, floors }] };
  await checkProject(compiler, { project: widened, disk }, { part: { files: new Set([path]), rules: [rule] } });
  return [...found.values()];
}

function runAt(text: string, offset: number, character: RegExp): string {
  let [start, end] = [offset, offset];
  while (character.test(text[start - 1] ?? '')) start--;
  while (character.test(text[end] ?? '')) end++;
  return text.slice(start, end);
}
