import { skipTrivia } from 'typescript/ast';
import type { PackageCode } from '../analysis/program/package-code.ts';
import { outputsAmong, type Source } from '../analysis/program/source.ts';
import { append } from '../collections/multimap.ts';
import type { Disk, Package } from '../project/index.ts';
import { isGenerated } from '../rewrite/built-code.ts';
import { EditSet } from '../rewrite/edits.ts';
import type { Outcome, RewriteFile } from '../rewrite/index.ts';
import { moduleOf, type Sdk } from '../sdk/sdk.ts';
import type { Span } from '../text/lines.ts';
import { foldersOf, isInside, relativePath } from '../text/paths.ts';
import type { ReleaseSet } from '../versions/index.ts';
import { shortfallOf, type Finding, type OfferedRewrite } from './finding.ts';

export interface RewriteContext {
  pkg: Package;
  sources: ReadonlyMap<string, Source>;
  disk: Disk;
  /** Each SDK that the package makes a promise about, with the code and the releases that it covers. */
  promises: readonly { sdk: Sdk; code: PackageCode; promisedIn(path: string): ReleaseSet }[];
}

/** Gives each finding that has a recipe its rewrites, or the reason why it gets none. */
export async function withRewrites(findings: readonly Finding[], context: RewriteContext): Promise<readonly Finding[]> {
  const failing = findings.filter(isCandidate);
  if (failing.length === 0) return findings;
  const { hasRecipe, rewriteUses } = await import('../rewrite/index.ts');

  const files = new Map<string, Finding[]>();
  for (const finding of failing) if (hasRecipe(finding.feature ?? '')) append(files, useOf(finding).file, finding);
  const outcomes = new Map<Finding, Outcome>();
  for (const [path, found] of files) {
    const source = context.sources.get(path);
    const refusal = whyNotEdited(path, source, context);
    if (refusal || !source) {
      for (const finding of found)
        outcomes.set(finding, { rewrites: [], refusal: refusal ?? 'its file is not a checked source' });
      continue;
    }
    const uses = byUse(found);
    const requests = uses.map((same) => ({
      offset: useOf(same[0]).span.start,
      features: [...new Set(same.map(({ feature }) => feature ?? ''))],
      isProbable: same.some((each) => shortfallOf(each)?.name === 'probableUse'),
    }));
    for (const [index, outcome] of rewriteUses(rewriteFile(source, context), requests).entries())
      for (const finding of uses[index] ?? []) outcomes.set(finding, outcome);
  }
  return findings.map((finding) => {
    const outcome = outcomes.get(finding);
    if (!outcome) return finding;
    const rewrites = [...offered(finding, outcome), ...everywhere(finding, outcomes)];
    return { ...finding, rewrites, notRewritten: outcome.refusal };
  });
}

/** Any other finding with the id of a feature, such as one about a dependency, does not stand at a use of it. */
function isCandidate(finding: Finding): boolean {
  const { code, feature = '', origin, severity, edit } = finding;
  const isAtUse = origin !== undefined || (/^(syntax|modules)\./.test(feature) && code !== 'sdk_version_dependency');
  return isAtUse && shortfallOf(finding) !== undefined && severity !== 'info' && !edit;
}

/** A finding may stand where a missing value does harm, far from the name that is to be replaced. */
function useOf(finding: Finding): { file: string; span: Span } {
  return finding.origin ?? finding;
}

/** `list.at` is two findings where `list` may be an array or a string, and one use. */
function byUse(findings: readonly Finding[]): [Finding, ...Finding[]][] {
  const uses = new Map<string, [Finding, ...Finding[]]>();
  for (const each of findings) append(uses, `${useOf(each).span.start} ${each.feature?.split('.').at(-1)}`, each);
  return [...uses.values()];
}

function offered(finding: Finding, outcome: Outcome): OfferedRewrite[] {
  const { file } = useOf(finding);
  return outcome.rewrites.map((rewrite) => ({ ...rewrite, edits: rewrite.edits.map((edit) => ({ ...edit, file })) }));
}

/** A finding that stands for others of its feature can rewrite them all. */
function everywhere(first: Finding, outcomes: ReadonlyMap<Finding, Outcome>): OfferedRewrite[] {
  if (!first.others?.length) return [];
  const places = new Set([first, ...first.others].map(({ file, span }) => `${file} ${span.start}`));
  const byFile = new Map<string, EditSet>();
  let count = 0;
  for (const [finding, outcome] of outcomes) {
    const [rewrite] = outcome.rewrites;
    if (!rewrite || finding.feature !== first.feature || !places.has(`${finding.file} ${finding.span.start}`)) continue;
    const { file } = useOf(finding);
    const edits = byFile.get(file) ?? new EditSet();
    byFile.set(file, edits);
    if (edits.add(rewrite.edits)) count++;
  }
  const edits = [...byFile].flatMap(([file, set]) => set.edits.map((edit) => ({ ...edit, file })));
  return count > 0 ? [{ title: `Rewrite it in ${count} place${count === 1 ? '' : 's'}`, edits }] : [];
}

const DEPENDENCY_FOLDER = /(^|\/)(node_modules|vendor(ed)?|third[-_]party)$/;
const OUTPUT_FOLDER = /(^|\/)dist([-_][^/]+)?$|^(build|built|out|compiled)$/;

function whyNotEdited(
  path: string,
  source: Source | undefined,
  { pkg, sources, disk }: RewriteContext,
): string | undefined {
  const folders = foldersOf(relativePath(pkg.directory, path));
  if (!isInside(pkg.directory, path)) return 'its file is outside the package';
  if (folders.some((folder) => DEPENDENCY_FOLDER.test(folder))) return 'its file is a copy of a dependency';
  if (!source) return undefined;
  const { text, root } = source.tree;
  const ignored = (disk.read(`${pkg.directory}/.gitignore`) ?? '')
    .split(/\s+/)
    .map((line) => line.replace(/^\/|\/\**$/g, ''));
  const isOutput =
    isGenerated(text, skipTrivia(text, root.pos)) ||
    disk.isFile(`${path}.map`) ||
    folders.some((folder) => ignored.includes(folder) || (!source.file.build && OUTPUT_FOLDER.test(folder))) ||
    outputsAmong(sources).has(path);
  return isOutput ? 'its file is built output. Change the source, and build again' : undefined;
}

function rewriteFile(source: Source, { pkg, disk, promises }: RewriteContext): RewriteFile {
  const { file, format, tree } = source;
  const held = promises
    .filter(({ code }) => code.sources.has(file.path))
    .map(({ sdk, promisedIn }) => {
      // A release without ES modules never runs one.
      const loading = format === 'module' && !file.build ? sdk.changelog.get('modules.esm')?.available : undefined;
      return { sdk, promised: loading ? promisedIn(file.path).intersect(loading) : promisedIn(file.path) };
    });
  const checksJavaScript = (name: string): boolean =>
    /^[^/\n]*"checkJs"\s*:\s*true/m.test(disk.read(`${pkg.directory}/${name}`) ?? '');
  return {
    source,
    isTypeChecked:
      file.language.startsWith('ts') ||
      /^\/\/ *@ts-check\b/m.test(tree.text) ||
      ['tsconfig.json', 'jsconfig.json'].some(checksJavaScript),
    isForBrowsers: pkg.manifest?.value.browser !== undefined || held.some(({ sdk }) => sdk.name === 'browsers'),
    lacks: (id) => held.some(({ sdk, promised }) => !promised.isSubsetOf(sdk.changelog.get(id)?.available ?? promised)),
    isBuiltIn: (specifier) => held.some(({ sdk }) => sdk.name === 'node' && moduleOf(sdk, specifier) !== undefined),
  };
}
