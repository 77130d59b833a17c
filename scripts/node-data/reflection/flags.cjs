// Prints the options that this release's parser knows, hidden ones too. Run with --expose-internals.
// A line is `flag NAME`, `value NAME` if the next argument is its value, `env NAME` if NODE_OPTIONS may hold it, or
// `negatable NAME` if `--no-` may stand before it.
'use strict';

const [V8_OPTION, BOOLEAN] = [1, 2];
const ALLOWED_IN_ENV = 0;

const binding = require('internal/test/binding').internalBinding('options');
const { options, aliases } = (binding.getCLIOptionsInfo || binding.getCLIOptions || binding.getOptions)();
// Before any switch could be negated, `--no-warnings` was an option of its own.
const negates = options.has('--warnings');
const lines = [];

function describe(name, option, hasOwnValue) {
  lines.push(`flag ${name}`);
  if (!option) return;
  if (option.type > BOOLEAN && !hasOwnValue) lines.push(`value ${name}`);
  if (negates && (option.type === BOOLEAN || option.type === V8_OPTION)) lines.push(`negatable ${name}`);
  if (option.envVarSettings === ALLOWED_IN_ENV) lines.push(`env ${name}`);
}

function resolved(name) {
  const target = aliases.has(name) ? aliases.get(name)[0] : name;
  return target === name ? options.get(name) : resolved(target);
}

options.forEach((option, name) => describe(name, option, false));
aliases.forEach((expansion, name) => describe(name, resolved(name), expansion.length > 1));
// `--inspect=`, `--print <arg>` and `[has_eval_string]` are the parser's own notation.
console.log(lines.filter((line) => /^\w+ -[\w.-]+$/.test(line)).join('\n'));
