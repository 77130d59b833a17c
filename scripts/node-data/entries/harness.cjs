// Runs a script probe in an empty folder. This file is ES5, as every release must be able to load it.
// The probe passes when its last expression is `true` or a promise of it, or when it calls `done(true)`.
'use strict';
var fs = require('fs');
var vm = require('vm');

var MODULES =
  'assert async_hooks buffer child_process crypto dgram dns events fs http http2 https net os path perf_hooks ' +
  'readline stream timers tls url util v8 vm worker_threads zlib';

MODULES.split(' ').forEach(function (name) {
  Object.defineProperty(global, name, { get: require.bind(null, name) });
});
global.require = require;

global.done = function (passed) {
  fs.writeSync(1, String(passed === true));
  process.exit();
};

/** Whether `action` throws. */
global.throws = function (action) {
  try {
    action();
  } catch (error) {
    return error !== undefined;
  }
  return false;
};

/** Node.js 14 takes signals, such as those of a polyfill, but has no AbortController without a flag. */
function abortController() {
  if (global.AbortController) return new AbortController();
  var signal = new (require('events').EventEmitter)();
  signal.aborted = false;
  signal.addEventListener = signal.on;
  signal.removeEventListener = signal.removeListener;
  return {
    signal: signal,
    abort: function () {
      signal.aborted = true;
      signal.emit('abort');
    },
  };
}

/** A signal that aborts once the probe has handed it over. */
global.abortSoon = function () {
  var controller = abortController();
  setImmediate(function () {
    controller.abort();
  });
  return controller.signal;
};

global.aborted = function () {
  var controller = abortController();
  controller.abort();
  return controller.signal;
};

/** Ends the probe, which passes if `error` tells of an abort. */
global.doneIfAborted = function (error) {
  global.done(Boolean(error) && /abort/i.test(error.name + error.code + error.message));
};

/** Starts an HTTP server on loopback, and gives `use` the options of a request to it. */
global.serve = function (options, respond, use) {
  var server = require('http').createServer(options, respond);
  server.listen(0, '127.0.0.1', function () {
    use({ host: '127.0.0.1', port: server.address().port }, server);
  });
};

/** Whether `action` looks at that key of its options: for an option whose effect is out of a probe's sight. */
global.reads = function (key, value, action) {
  var seen = false;
  var options = Object.defineProperty({}, key, {
    enumerable: false,
    get: function () {
      seen = true;
      return value;
    },
  });
  action(options);
  return seen;
};

fs.writeFileSync('file', 'text');
fs.mkdirSync('dir');
fs.writeFileSync('dir/inner', 'text');

var script;
try {
  script = new vm.Script(process.argv[2]);
} catch (error) {
  fs.writeSync(1, 'unparsed: ' + error.message);
  process.exit();
}

var result = script.runInThisContext();
if (typeof result === 'boolean') global.done(result);
else if (result && typeof result.then === 'function') {
  result.then(function (value) {
    if (typeof value === 'boolean') global.done(value);
  }, global.done);
}
