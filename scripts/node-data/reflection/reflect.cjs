// Runs on every release from 0.10, hence ES5. Usage: node reflect.cjs OUTPUT MODULE...
// Writes the graph of built-in objects as facts, `owner name what [target]`; observations.ts says how to read them.
/* oxlint-disable no-unused-vars -- ES5 has no `catch` without a binding */
'use strict';
var fs = require('fs');
var collectSamples = require('./samples.cjs');

var DEEPEST = 5;
/** Their contents describe the machine or the run, and not the release. */
var OPAQUE = /(^|\.)(process\.(env|config|versions|release|mainModule|std\w+|allowed\w+)|STATUS_CODES|globalAgent)$/;
var OF_EVERY_FUNCTION = /^(length|name|arguments|caller)$/;

var facts = [];
var paths = typeof Map === 'function' ? new Map() : listMap();
var queue = [];
var bases = [];

function listMap() {
  var keys = [];
  var values = [];
  return {
    get: function (key) {
      return values[keys.indexOf(key)];
    },
    set: function (key, value) {
      keys.push(key);
      values.push(value);
    },
  };
}

function attempt(action) {
  try {
    return { value: action() };
  } catch (_error) {
    return undefined;
  }
}

function isObject(value) {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

function kindOf(value) {
  if (value === undefined) return 'undefined';
  if (typeof value === 'function' || typeof value === 'symbol') return typeof value;
  return isObject(value) && !Array.isArray(value) ? 'object' : 'value';
}

/** Records a member. An object is named after the first route to it, and later routes point to that name. */
function link(owner, name, value, depth, shallow) {
  // `Array.prototype` is an array, and the only one whose members matter.
  var kind = shallow && Array.isArray(value) ? 'object' : kindOf(value);
  var path = owner + '.' + name;
  var fact = owner + ' ' + name + ' ' + kind;
  if (kind === 'function' || kind === 'object') {
    var known = paths.get(value);
    if (known) fact += ' ' + known;
    else {
      paths.set(value, path);
      if (depth < DEEPEST && !OPAQUE.test(path))
        queue.push({ object: value, path: path, depth: depth, shallow: shallow });
    }
  }
  facts.push(fact);
}

function keysOf(object) {
  var keys = Object.getOwnPropertyNames(object)
    .filter(function (name) {
      return /^[a-z$][\w$]*$/i.test(name) && !(typeof object === 'function' && OF_EVERY_FUNCTION.test(name));
    })
    .map(function (name) {
      return { key: name, name: name };
    });
  if (typeof Symbol !== 'function') return keys;
  Object.getOwnPropertyNames(Symbol).forEach(function (name) {
    var key = OF_EVERY_FUNCTION.test(name) ? undefined : Symbol[name];
    if (typeof key === 'symbol' && Object.prototype.hasOwnProperty.call(object, key)) {
      keys.push({ key: key, name: '[Symbol.' + name + ']' });
    }
  });
  return keys;
}

/** Every `function` has a prototype; only those of classes are of interest. */
function isClass(value, path) {
  return (
    typeof value === 'function' &&
    isObject(value.prototype) &&
    /\.([A-Z]\w*|__proto__)$|^require\.(events|stream|module)$/.test(path)
  );
}

function visit(node) {
  var object = node.object;
  keysOf(object).forEach(function (entry) {
    var descriptor = Object.getOwnPropertyDescriptor(object, entry.key) || {};
    // The getters of a prototype work only on an instance.
    if (node.shallow) {
      var kind = descriptor.get ? 'getter' : typeof descriptor.value === 'function' ? 'function' : 'value';
      if (entry.name !== 'constructor') facts.push(node.path + ' ' + entry.name + ' ' + kind);
      return;
    }
    if (entry.name === 'prototype') {
      if (isClass(object, node.path)) link(node.path, 'prototype', object.prototype, 0, true);
      return;
    }
    if (object === global && descriptor.get && !descriptor.set) facts.push('readonly ' + entry.name + ' value');
    var read = attempt(function () {
      return object[entry.key];
    });
    link(node.path, entry.name, read && read.value, node.depth + 1, false);
  });
  bases.push(node);
}

/** Bases come last, so that each has its proper name by then, if it has one. */
function walk() {
  while (queue.length > 0 || bases.length > 0) {
    if (queue.length > 0) {
      visit(queue.shift());
      continue;
    }
    var node = bases.shift();
    var base = Object.getPrototypeOf(node.object);
    var plain = base === Object.prototype || (typeof node.object === 'function' && typeof base !== 'function');
    if (base && !plain && base !== Function.prototype)
      link(node.path, '__proto__', base, 0, typeof base !== 'function');
  }
}

function load(name) {
  // Without the prefix, a name that is not built in could be found in node_modules.
  return attempt(function () {
    if (require.resolve(name) !== name && name.indexOf('node:') !== 0) throw new Error('not built in');
    return require(name);
  });
}

function requireModules(names) {
  names.forEach(function (name) {
    var bare = load(name);
    var prefixed = load('node:' + name);
    if (bare) facts.push('bare ' + name + ' value');
    if (prefixed) facts.push('prefixed ' + name + ' value');
    if (bare || prefixed) link('require', name, (bare || prefixed).value, 0, false);
  });
}

function importModules(names, done) {
  var importer = attempt(function () {
    return require('./import.cjs');
  });
  if (!importer) return done();
  var imports = names.map(function (name) {
    return importer
      .value('node:' + name)
      .catch(function (error) {
        if (!load(name)) throw error;
        return importer.value(name);
      })
      .then(
        function (namespace) {
          facts.push('import ' + name + ' value');
          Object.keys(namespace).forEach(function (key) {
            if (/^[a-z$][\w$]*$/i.test(key)) facts.push('import.' + name + ' ' + key + ' value');
          });
        },
        function () {}
      );
  });
  Promise.all(imports).then(done);
}

function moduleNames() {
  var names = process.argv.slice(3);
  (require('module').builtinModules || []).forEach(function (listed) {
    var name = listed.replace(/^node:/, '');
    if (/^(?!internal)[a-z][a-z_\d]*(\/[a-z\d]+)?$/.test(name) && names.indexOf(name) < 0) names.push(name);
  });
  return names;
}

var modules = moduleNames();
paths.set(global, 'global');
visit({ object: global, path: 'global', depth: 0, shallow: false });
requireModules(modules);
walk();
importModules(modules, function () {
  collectSamples(
    function (id, instance) {
      if (!isObject(instance)) return;
      // At once, as an instance may lose fields when it is closed.
      link('sample', id, instance, 0, true);
      walk();
    },
    function () {
      link(
        'class',
        'TypedArray',
        Object.getPrototypeOf(Uint8Array) === Function.prototype ? Uint8Array : Object.getPrototypeOf(Uint8Array),
        0,
        false
      );
      walk();
      fs.writeFileSync(process.argv[2], facts.join('\n'));
      process.exit(0);
    }
  );
});
