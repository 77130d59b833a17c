import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { API } from 'typescript/sync';
import { layoutsOf } from '../../dist/src/modules/index.js';
import { createDisk, loadProject } from '../../dist/src/project/index.js';
import { normalizePath, relativePath } from '../../dist/src/text/paths.js';

/** A temporary folder with these files. An object is written as JSON. */
export function folder(t, files) {
  const root = normalizePath(mkdtempSync(join(tmpdir(), 'prøject ')));
  t.teardown(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(root, name), isRaw ? content : JSON.stringify(content, undefined, 2));
  }
  return root;
}

/** Empty files, from names with white space between them. */
export function empty(names) {
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, '']),
  );
}

export async function load(cwd, options = {}) {
  let api;
  const parseTsconfig = (path) => (api ??= new API({ cwd })).parseConfigFile(path);
  const codes = ['sdk_version_since', 'sdk_version_gap'];
  try {
    const project = await loadProject({ path: '.', cwd, disk: createDisk(), parseTsconfig, codes, ...options });
    return { ...project, packages: project.packages.map((pkg) => ({ ...pkg, layout: layoutsOf(pkg)[0] })) };
  } finally {
    api?.close();
  }
}

/** Loads one package, and adds views of it in relative paths. */
export async function loadPackage(t, manifest, files = {}, options = {}) {
  const root = folder(t, { 'package.json': { name: 'a', version: '1.0.0', ...manifest }, ...files });
  const project = await load(root, options);
  const [pkg] = project.packages;
  const { layout } = pkg;
  const spell = ({ file, needs, unless }) =>
    [relativePath(root, file), ...needs.map((id) => `+${id}`), ...unless.map((id) => `-${id}`)].join(' ');
  return {
    ...pkg,
    project,
    root,
    file: (name) => layout.files.get(`${root}/${name}`),
    names: (role) =>
      [...layout.files.values()]
        .filter((file) => !role || file.role === role)
        .map(({ path }) => relativePath(root, path))
        .sort(),
    entries: layout.entries.map((entry) => `${entry.via} ${spell(entry)}`),
    resolve: (specifier, from, how = 'require') =>
      layout.resolver.resolve(specifier, `${root}/${from}`, how).map(spell),
  };
}

/** The fault that a load is refused with, as `name:line:column: message`. */
export async function refusal(t, loading) {
  const { message } = await t.throwsAsync(loading, { name: 'InputError' });
  return message.replace(/^.*?prøject \w+\//, '');
}
