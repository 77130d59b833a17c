import { buildCommands, fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import { isInside, resolvePath } from '../../text/paths.ts';
import { sourceCandidates } from '../candidates.ts';
import { OTHER_COMPILER, SOURCE_FOLDERS } from './conventions.ts';

const CONFIG_FILE =
  /^(?:tsup|tsdown|build|rollup|rolldown|vite|esbuild|rslib|rspack|webpack)\.config\.(?:[cm]?[jt]s|json)$/;
const MANIFEST_FIELDS = ['tsup', 'tsdown', 'unbuild'];
const ENTRY_KEY = /\b(?:entry|entries|entryPoints|input)\b["']?\s*(:?)/g;
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"[^"\n]*"|'[^'\n]*'|`[^`]*`|[\w$]+(?:\s*:)?|\S/y;
/** The words of `resolve(__dirname, 'a')` and `new URL('a', import.meta.url)`, which leave a path as it is written. */
const PATH_WORD = /^(?:path|resolve|join|dirname|__dirname|fileURLToPath|new|URL|import|meta|url|true|false|\d+)$/;

/**
 * The sources that a package's bundler starts from, read from its scripts and configuration without running them.
 * `undefined` where that cannot be told, as when an entry is computed.
 */
export function bundlerEntries(pkg: PackageRoot, sources: ReadonlySet<string>): string[] | undefined {
  const commands = buildCommands(pkg);
  const words = commands.flatMap((command) => command.replaceAll(/["']/g, '').split(/[\s=]+/));
  const operands = commands
    .filter((command) => OTHER_COMPILER.test(command))
    .flatMap((command) =>
      command
        .replaceAll(/["']/g, '')
        .split(/[\s=]+/)
        .slice(1),
    );
  // A script that the build runs may call a bundler's API.
  const scripts = words.filter(
    (word) =>
      /\.[cm]?[jt]s$/.test(word) &&
      !SOURCE_FOLDERS.some((folder) => word.replace(/^\.\//, '').startsWith(`${folder}/`)),
  );
  const configs = [...pkg.disk.list(pkg.directory).files.filter((name) => CONFIG_FILE.test(name)), ...scripts];
  const texts = [
    ...configs.map((name) => pkg.disk.read(resolvePath(pkg.directory, name)) ?? ''),
    ...MANIFEST_FIELDS.map((field) => JSON.stringify(fieldsOf(pkg)[field]) ?? ''),
  ];
  const configured = texts.map(entriesWrittenIn);
  if (configured.includes(undefined)) return undefined;
  const written = [
    ...operands.filter((word) => /[/.]/.test(word) || SOURCE_FOLDERS.includes(word)),
    ...configured.flatMap((each) => each ?? []),
  ];
  const entries = written
    .flatMap((path) => sourcesNamedBy(path, pkg, sources))
    .filter((path) => !configs.some((name) => path === resolvePath(pkg.directory, name)));
  return entries.length > 0 ? [...new Set(entries)] : undefined;
}

/** The strings under each key such as `entry`. `undefined` if one holds a variable or a call. */
function entriesWrittenIn(text: string): string[] | undefined {
  const strings: string[] = [];
  for (const { index, 0: key, 1: colon } of text.matchAll(ENTRY_KEY)) {
    // The shorthand `{ entry }` takes its value from a variable.
    if (!colon && /^[,}]/.test(text.slice(index + key.length))) return undefined;
    const value = colon ? stringsOfValue(text, index + key.length) : [];
    if (!value) return undefined;
    strings.push(...value);
  }
  return strings;
}

function stringsOfValue(text: string, start: number): string[] | undefined {
  const strings: string[] = [];
  const tokens = new RegExp(`\\s*(${TOKEN.source})`, 'y');
  tokens.lastIndex = start;
  let depth = 0;
  for (let token = tokens.exec(text)?.[1]; token !== undefined; token = tokens.exec(text)?.[1]) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) ? --depth < 0 : token === ',' && depth === 0) break;
    else if (token.includes('${')) return undefined;
    else if (/^["'`]/.test(token)) strings.push(token.slice(1, -1));
    else if (/^[\w$]+$/.test(token) && !PATH_WORD.test(token)) return undefined;
  }
  return strings;
}

/** What a file, a file without its extension, a folder or a glob stands for. */
function sourcesNamedBy(written: string, { directory }: PackageRoot, sources: ReadonlySet<string>): string[] {
  if (written === '' || /^[!-]/.test(written)) return [];
  const path = resolvePath(directory, `./${written}`);
  const file = sourceCandidates(path).find((each) => sources.has(each));
  if (file) return [file];
  const wildcard = path.search(/[*{]/);
  // Taking all that a glob could match checks too much at worst.
  const folder = wildcard < 0 ? path : path.slice(0, path.lastIndexOf('/', wildcard));
  return folder === directory ? [] : [...sources].filter((each) => isInside(folder, each));
}
