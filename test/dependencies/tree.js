import { manifest } from '../cli/run.js';

/** The files of an installed package. A string is its index.js. */
export function installed(name, files, fields, folder = `node_modules/${name}`) {
  const all = {
    'package.json': { name, version: '1.0.0', ...fields },
    ...(typeof files === 'string' ? { 'index.js': files } : files),
  };
  return Object.fromEntries(Object.entries(all).map(([path, content]) => [`${folder}/${path}`, content]));
}

export const dependsOn = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, '^1.0.0'])) });

/** A package for Node.js 16 whose index.js is `code`, and which depends on `kit`. */
export const user = (code, fields) => ({
  'package.json': manifest('>=16.0.0', { ...dependsOn('kit'), ...fields }),
  'index.js': code,
});

/** It fails before Node.js 17. */
export const FAILS = 'structuredClone(1)';

/** Each finding about a dependency's code, as `severity file:line`. */
export const verdicts = ({ diagnostics }) =>
  diagnostics
    .filter(({ message }) => /^(Loading|Calling) /.test(message))
    .map(({ severity, file, line }) => `${severity} ${file}:${line}`);
