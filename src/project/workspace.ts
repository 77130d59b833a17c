import { InputError } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';
import { ancestorsOf, isInside, normalizePath, relativePath, resolvePath } from '../text/paths.ts';
import type { Disk } from './disk.ts';
import { trimGlob } from './globs.ts';
import { faultAt, isObject, readJsonFileIfSound } from './json-file.ts';
import type { JsonFile } from './model.ts';

/** A manifest with none of these only sets the module type or the `main` of a folder. */
const PACKAGE_FIELDS = ['name', 'version', 'engines', 'workspaces', 'dependencies', 'peerDependencies', 'sdkcheck'];

export function isPackageManifest(manifest: JsonFile): boolean {
  return PACKAGE_FIELDS.some((field) => field in manifest.value);
}

/** The folders of the packages in the workspace that has its root in `root`, in order. None if it is no workspace. */
export async function workspaceMembers(root: string, manifest: JsonFile | undefined, disk: Disk): Promise<string[]> {
  const globs = await workspaceGlobs(root, manifest, disk);
  if (globs.length === 0) return [];
  const isMember = await memberMatcher(globs);
  const members = new Set<string>();
  const visit = (directory: string, depth: number): void => {
    const { files, directories, links } = disk.list(directory);
    if (files.includes('package.json') && isMember(relativePath(root, directory)))
      members.add(normalizePath(directory));
    if (depth === 0) return;
    for (const name of [...directories, ...links]) {
      if (name === 'node_modules' || name.startsWith('.')) continue;
      // A link may be a member, but is not searched, as it may lead in a circle.
      visit(resolvePath(directory, name), links.includes(name) ? 0 : depth - 1);
    }
  };
  for (const glob of globs.filter((each) => !each.startsWith('!'))) {
    const segments = trimGlob(glob).split('/');
    const wild = segments.findIndex((segment) => /[*?{[(]/.test(segment));
    const fixed = wild < 0 ? segments : segments.slice(0, wild);
    visit(resolvePath(root, ...fixed), glob.includes('**') ? Infinity : segments.length - fixed.length);
  }
  members.delete(root);
  // Under Yarn, a member may have workspaces of its own.
  for (const member of [...members].filter((each) => isInside(root, each))) {
    const nested = readJsonFileIfSound(`${member}/package.json`, disk);
    if (nested?.value.workspaces) for (const each of await workspaceMembers(member, nested, disk)) members.add(each);
  }
  return [...members].filter((each) => each !== root).sort();
}

/** The outermost workspace that has the package in `directory` as a member, itself or through a nested one. */
export async function enclosingWorkspace(
  directory: string,
  disk: Disk,
): Promise<{ root: string; manifest?: JsonFile } | undefined> {
  for (const root of ancestorsOf(directory).slice(1)) {
    const manifest = readJsonFileIfSound(resolvePath(root, 'package.json'), disk);
    // A fault above the checked package need not concern it.
    const globs = await workspaceGlobs(root, manifest, disk).catch((error: unknown) => {
      if (error instanceof InputError) return [];
      throw error;
    });
    if (globs.length > 0 && (await memberMatcher(globs))(relativePath(root, directory)))
      return (await enclosingWorkspace(root, disk)) ?? { root, manifest };
  }
  return undefined;
}

async function memberMatcher(globs: readonly string[]): Promise<(folder: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const rules = globs.map((glob) => ({
    negated: glob.startsWith('!'),
    matches: picomatch(trimGlob(glob.replace(/^!/, '')) || '.'),
  }));
  return (folder) => rules.findLast(({ matches }) => matches(folder))?.negated === false;
}

async function workspaceGlobs(root: string, manifest: JsonFile | undefined, disk: Disk): Promise<string[]> {
  const pnpm = await pnpmGlobs(resolvePath(root, 'pnpm-workspace.yaml'), disk);
  if (pnpm || !manifest) return pnpm ?? [];
  const { workspaces } = manifest.value;
  const globs = (isObject(workspaces) ? workspaces.packages : workspaces) ?? [];
  if (isGlobList(globs)) return globs;
  throw new InputError(
    faultAt(manifest, ['workspaces'], '"workspaces" must be an array of globs, such as ["packages/*"].'),
  );
}

async function pnpmGlobs(file: string, disk: Disk): Promise<string[] | undefined> {
  const text = disk.read(file);
  if (text === undefined) return undefined;
  const { isNode, parseDocument } = await import('yaml');
  const fail = (offset: number, message: string): InputError =>
    new InputError({ file, ...new Lines(text).positionAt(offset), message });
  const document = parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw fail(error.pos[0], `Not valid YAML: ${error.message}.`);
  const node = document.get('packages', true);
  if (!isNode(node)) return undefined;
  const globs: unknown = node.toJSON() ?? [];
  if (!isGlobList(globs)) throw fail(node.range?.[0] ?? 0, '"packages" must be a list of globs.');
  // For pnpm an exclusion holds wherever it stands.
  return globs.toSorted((a, b) => Number(a.startsWith('!')) - Number(b.startsWith('!')));
}

function isGlobList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((glob) => typeof glob === 'string');
}
