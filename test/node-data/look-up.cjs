// Follows API paths as code would, sharing nothing with the generator. Usage: node look-up.cjs PATHS ANSWERS
'use strict';
const fs = require('fs');

function follow(root, names) {
  return names.reduce((object, name) => object[key(name)], root);
}

function key(name) {
  const symbol = /^\[Symbol\.(\w+)\]$/.exec(name);
  return symbol ? Symbol[symbol[1]] : name;
}

/** `null` where the owner is missing, which says nothing about the member. */
function has({ module: specifier, names }) {
  let owner;
  try {
    if (specifier && !specifier.startsWith('node:') && require.resolve(specifier) !== specifier) throw new Error();
    owner = follow(specifier ? require(specifier) : global, names.slice(0, -1));
  } catch {
    return names.length === 0 ? false : null;
  }
  if (names.length === 0) return true;
  if (owner === undefined) return null;
  const last = key(names[names.length - 1]);
  if (names.includes('prototype')) return last in owner;
  // Every function has a `bind`, which is not `AsyncLocalStorage.bind`.
  return owner[last] !== undefined && (last !== 'bind' || owner.bind !== Function.prototype.bind);
}

fs.writeFileSync(process.argv[3], JSON.stringify(JSON.parse(fs.readFileSync(process.argv[2], 'utf8')).map(has)));
process.exit(0);
