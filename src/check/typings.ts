import { messages } from '../catalogue/index.ts';
import type { TypingsNeed, TypingsReport } from '../declarations/index.ts';
import type { Promised } from '../findings/describe.ts';
import type { Finding, Shortfall } from '../findings/finding.ts';
import type { Texts } from '../findings/texts.ts';
import { isDeclaration, isTypeScript } from '../modules/file-kinds.ts';
import { layoutsOf, type Layout } from '../modules/index.ts';
import type { Floor, Package } from '../project/index.ts';
import { isVscodeExtension } from '../project/package-root.ts';
import { TYPESCRIPT_VERSION } from '../project/promises/typings-floor.ts';
import { relativePath } from '../text/paths.ts';
import { formatRange, formatVersion, makeVersion, ReleaseSet, versionParts, type Version } from '../versions/index.ts';
import { isAsked, type Environment } from './environment.ts';
import { fileFloors } from './find.ts';
import { readSource } from './read-code.ts';

const SDK = { name: 'typescript', title: 'TypeScript' };

interface Found {
  findings: Finding[];
  promises: Promised[];
}

/** Adds what the published typings need. If TypeScript is a peer, that one promise covers its API and the typings. */
export async function withTypings(
  found: Found,
  pkg: Package,
  texts: Texts,
  environment: Environment,
): Promise<Found & { typingsFiles: string[] }> {
  const { project, compiler, disk, part, onFinding } = environment;
  const declared = pkg.floors.find(({ sdk }) => sdk === SDK.name);
  const given = declared ?? undeclaredFloor(pkg);
  const [layout] = layoutsOf(pkg);
  const asked = project.only === undefined ? part && [...part.files] : [project.only];
  const isWanted =
    !part?.rules && (asked?.some((path) => isDeclaration(path) || (declared && isTypeScript(path))) ?? true);
  // The range of a dependency says nothing of the compiler that the package's users have.
  const isOwnCompiler = declared?.kind === 'dependency' && declared.origin === 'manifest';
  if (!given || !layout || !isWanted || isOwnCompiler) return { ...found, typingsFiles: [] };

  const setting = { pkg, layout, compiler, disk, read: (path: string) => readSource(path, disk) };
  const report = mayHaveTypings(pkg, layout)
    ? await (await import('../declarations/index.ts')).checkTypings(given, setting)
    : undefined;
  if (!report) {
    const idle = { floor: given, title: SDK.title, unchecked: 'the package publishes no typings' };
    return {
      ...found,
      promises: [...found.promises, ...(declared?.kind === 'typings' ? [idle] : [])],
      typingsFiles: [],
    };
  }

  const floorOf = fileFloors(pkg, report.floor, texts);
  const findings = report.needs
    .filter(({ file }) => part?.files.has(file) ?? true)
    .flatMap((need) => findingFor(need, floorOf(need.file), report) ?? []);
  for (const finding of findings) onFinding?.(finding, undefined);
  const ofApi = found.promises.find(({ floor }) => floor.sdk === SDK.name);
  const promise = promiseFor(report, ofApi, pkg);
  return {
    findings: [...found.findings, ...findings],
    promises: ofApi ? found.promises.map((each) => (each === ofApi ? promise : each)) : [...found.promises, promise],
    typingsFiles: report.files.filter((path) => isAsked(project, path) && (part?.files.has(path) ?? true)),
  };
}

/** Nobody compiles against an application or an extension, so those are checked only if they declare a floor. */
function undeclaredFloor({ manifest, root }: Package): Floor | undefined {
  if (!manifest || manifest.value.private === true || isVscodeExtension(root)) return undefined;
  return {
    sdk: SDK.name,
    kind: 'typings',
    origin: 'missing',
    range: '*',
    promised: ReleaseSet.all,
    constraint: { file: manifest, key: [TYPESCRIPT_VERSION], notation: 'version' },
  };
}

/** A quick test, so that a package of plain JavaScript loads nothing more. */
function mayHaveTypings({ manifest }: Package, { declarations, files }: Layout): boolean {
  const { types, typings, exports } = manifest?.value ?? {};
  return (
    declarations.length > 0 ||
    /\.[cm]?ts"/.test(JSON.stringify([types, typings, exports])) ||
    [...files.keys()].some(isTypeScript)
  );
}

function promiseFor(
  { floor, files, unread, releases }: TypingsReport,
  ofApi: Promised | undefined,
  pkg: Package,
): Promised {
  const [first, ...others] = unread.map(({ file = '', message }) => `${relativePath(pkg.directory, file)} ${message}`);
  const gap = first && `${first}${others.length > 0 ? `, and ${others.length} more` : ''}`;
  const [major, minor] = versionParts(releases[0] ?? 0);
  const notes = [
    ofApi?.note,
    ofApi?.unchecked && `The API of ${SDK.title} was not checked: ${ofApi.unchecked}`,
    gap && `Not all of the typings were checked: ${gap}.`,
  ];
  if (files.length === 0 && gap && (!ofApi || ofApi.unchecked)) return { floor, title: SDK.title, unchecked: gap };
  return {
    floor,
    title: SDK.title,
    knownFrom: Math.max(makeVersion(major, minor), ofApi?.knownFrom ?? 0),
    note: notes.filter(Boolean).join(' ') || undefined,
    typings: {
      files: files.length,
      isAlone: ofApi === undefined,
      ...(floor.impliedBy && { impliedBy: fieldOf(floor.impliedBy) }),
    },
  };
}

function findingFor(
  need: TypingsNeed,
  held: Shortfall['floor'],
  { floor, releases }: TypingsReport,
): Finding | undefined {
  const { file, span, feature, failingWithSkipLibCheck, isEmitted } = need;
  const failing = need.failing.intersect(held.promised);
  // A sliver of versions between two releases fails nobody. One before the oldest that is known does.
  const witness = releases.find((release) => failing.has(release)) ?? (failing.first as Version | undefined);
  if (witness === undefined || (!releases.includes(witness) && witness > (releases[0] ?? 0))) return undefined;
  const { code, severity } = messages.typingsTooNew;
  return {
    code,
    severity,
    file,
    span,
    sdk: SDK.name,
    feature: feature.id,
    detail: {
      name: 'typingsTooNew',
      parameters: {
        feature: isEmitted ? `${feature.title}, in the declarations that this emits,` : feature.title,
        impliedBy: floor.impliedBy && !held.isLocal ? fieldOf(floor.impliedBy) : undefined,
        skipLibCheck: skipLibCheckVerdict(failing, failingWithSkipLibCheck.intersect(failing)),
      },
      title: feature.title,
      available: feature.available,
      failing,
      witness: formatVersion(witness),
      replacement: feature.replacement,
      floor: held,
      containers: [],
    },
  };
}

function skipLibCheckVerdict(failing: ReleaseSet, unskippable: ReleaseSet): string {
  if (unskippable.isEmpty) return 'Users with skipLibCheck get no error.';
  return `It fails with skipLibCheck too${unskippable.equals(failing) ? '' : `, on ${formatRange(unskippable)}`}.`;
}

/** `typesVersions`, or `the condition types@>=5.4`. */
function fieldOf(key: NonNullable<Floor['impliedBy']>): string {
  return key[0] === 'typesVersions' ? 'typesVersions' : `the condition ${key.at(-1)}`;
}
