// Usage: node run-cases.cjs MODULE CALLS. Prints the result, the error and the effects of each call. Runs on Node.js 8.
const fs = require('fs');

let effects;
global.log = (value) => (effects.push(show(value)), value);
/** An object that tells when it is converted. */
global.loud = (value) => ({ [Symbol.toPrimitive]: () => log(value) });
/** An object that tells when it is read or written. */
global.watched = (target) =>
  new Proxy(target, {
    get: (object, key) => (effects.push(`get ${String(key)}`), object[key]),
    set: (object, key, value) => (effects.push(`set ${String(key)}`), Reflect.set(object, key, value)),
  });

function show(value) {
  if (typeof value === 'function') return 'function';
  if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`;
  const saved = effects;
  effects = [];
  const keys = Reflect.ownKeys(value).filter((key) => key !== 'stack');
  const parts =
    value instanceof Set || value instanceof Map ? [...value] : keys.map((key) => [String(key), value[key]]);
  const inner = parts.map((part) => (Array.isArray(part) ? part.map(show) : show(part)));
  const shown = [Object.prototype.toString.call(value), Object.getPrototypeOf(value) === null, inner];
  effects = saved;
  return shown;
}

async function main(file, calls) {
  const load = file.endsWith('.mjs') ? new Function('file', 'return import(file)') : require;
  const { cases } = await load(file);
  const outcomes = [];
  for (const [index, sources] of JSON.parse(fs.readFileSync(calls, 'utf8'))) {
    effects = [];
    const args = sources.map((source) => new Function(`return ${source}`)());
    const givers = [0, 1, 2].map((i) => () => (effects.push(`operand ${i}`), args[i]));
    const outcome = await cases[index](...givers, ...args).then(
      (result) => ({ result: show(result) }),
      (error) => ({ error: error instanceof Error ? error.constructor.name.replace(/^Node/, '') : show(error) }),
    );
    outcomes.push({ ...outcome, effects });
  }
  fs.writeFileSync(`${calls}.out`, JSON.stringify(outcomes));
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
