// Writes the API of the release that is installed in the working folder, as a JSON map from API path to kind.
// Usage: node reflect.cjs PROBE OUTPUT. A probe names the modules to load, and may drive the release to get its objects.
const { writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const DEEPEST = 3;
/** A larger object is a table, such as every diagnostic message. */
const MOST_KEYS = 700;
const FUNCTION_KEYS = new Set(['length', 'name', 'prototype', 'arguments', 'caller', 'super_']);
const NODE_CLASSES = new Set([require('node:events'), ...Object.values(require('node:stream'))]);

const [probeFile, output] = process.argv.slice(2);
const probe = require(probeFile);
const requireHere = createRequire(join(process.cwd(), 'index.js'));
const surface = new Map();

/** `field` is only a sign that instances may have the member, so any other kind replaces it. */
function note(id, kind) {
  if ((surface.get(id) ?? 'field') === 'field') surface.set(id, kind);
}

function kindOf(value) {
  if (typeof value !== 'function') return isPlain(value) ? 'namespace' : 'property';
  const hasMethods = value.prototype && Object.getOwnPropertyNames(value.prototype).length > 1;
  return hasMethods || /^class\b/.test(sourceOf(value)) ? 'class' : 'function';
}

const sourceOf = (value) => Function.prototype.toString.call(value);
const isPlain = (value) =>
  typeof value === 'object' && value !== null && [null, Object.prototype].includes(Object.getPrototypeOf(value));

/** An object and its prototypes, up to the first that belongs to the language or to Node.js. */
function chainOf(object) {
  const chain = [];
  for (let link = object; link && link !== Function.prototype; link = Object.getPrototypeOf(link)) {
    const owner = typeof link === 'function' ? link : Object.getOwnPropertyDescriptor(link, 'constructor')?.value;
    const isBuiltIn = typeof owner === 'function' && (NODE_CLASSES.has(owner) || globalThis[owner.name] === owner);
    if (isBuiltIn) break;
    chain.push(link);
  }
  return chain;
}

function namesOf(object) {
  const names = new Set(chainOf(object).flatMap((link) => Object.getOwnPropertyNames(link)));
  const isMachinery = (name) =>
    ['constructor', '__esModule'].includes(name) || (typeof object === 'function' && FUNCTION_KEYS.has(name));
  return [...names].filter((name) => /^[A-Za-z_$][\w$]*$/.test(name) && !isMachinery(name));
}

const isPublic = (name) => !name.startsWith('_');

/** A getter that throws counts as absent: that is how some releases explain a removal. */
function* membersOf(object, names) {
  for (const name of names) {
    try {
      yield [name, object[name]];
    } catch {}
  }
}

function addContents(id, object, path) {
  const names = namesOf(object).filter((name) => name !== 'default' && (path.length === 0 || isPublic(name)));
  if (path.length > 0 && names.length > MOST_KEYS) return;
  for (const [name, value] of membersOf(object, names)) {
    const member = `${id}.${name}`;
    const kind = kindOf(value);
    note(member, kind);
    const isLeaf = kind === 'property' || !isPublic(name) || probe.opaque?.includes(member);
    if (!isLeaf && path.length + 1 < DEEPEST && value !== object && !path.includes(value)) {
      addContents(member, value, [...path, object]);
    }
  }
  if (kindOf(object) === 'class') addPrototype(id, object);
}

function addPrototype(id, constructor) {
  for (const link of chainOf(constructor.prototype)) {
    for (const name of namesOf(link).filter(isPublic)) {
      const value = Object.getOwnPropertyDescriptor(link, name)?.value;
      if (Object.hasOwn(link, name))
        note(`${id}.prototype.${name}`, typeof value === 'function' ? 'function' : 'property');
    }
    const source = typeof link.constructor === 'function' ? sourceOf(link.constructor) : '';
    for (const [, name] of source.matchAll(/\bthis\.([A-Za-z$][\w$]*)\s*=[^=]/g))
      note(`${id}.prototype.${name}`, 'field');
  }
}

/** Records the members of an object that the release made, as those of the class `id`. */
function sample(id, object) {
  if (!object) return;
  note(id, 'interface');
  for (const [name, value] of membersOf(object, namesOf(object).filter(isPublic))) {
    note(`${id}.prototype.${name}`, typeof value === 'function' ? 'function' : 'property');
  }
}

/** A bare specifier is resolved from the importing file, so that file has to be in the working folder. */
async function importHere(specifier) {
  const file = join(process.cwd(), 'load.mjs');
  writeFileSync(file, 'export default (specifier) => import(specifier);\n');
  return (await import(pathToFileURL(file))).default(specifier);
}

/** What `require` and `import` give. They may be different builds, and what either has counts. */
async function load(specifier) {
  const loaded = [];
  for (const loader of [requireHere, importHere]) {
    try {
      loaded.push(await loader(specifier));
    } catch (error) {
      if (!/NOT_FOUND|NOT_EXPORTED|DIR_IMPORT|REQUIRE_/.test(error.code)) throw error;
    }
  }
  return loaded;
}

async function main() {
  for (const id of probe.modules) {
    for (const specifier of [id, ...(probe.variants?.[id] ?? [])]) {
      for (const module of await load(specifier)) {
        note(id, 'module');
        addContents(id, module, []);
      }
    }
  }
  if (!surface.has(probe.modules[0])) throw new Error(`${probe.modules[0]} does not load`);
  await probe.drive?.({ require: requireHere, import: importHere, sample });
  writeFileSync(output, JSON.stringify(Object.fromEntries([...surface].sort(([a], [b]) => (a < b ? -1 : 1)))));
  process.exit(0);
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
