import { check } from '../../dist/src/index.js';
import { folder, manifest } from '../cli/run.js';

/** A package for Node.js 16 with these files. */
export const project = (t, files, fields) => folder(t, { 'package.json': manifest('>=16.0.0', fields), ...files });

export const checked = (t, files, fields) => check({ path: project(t, files, fields) });

/** Each finding as `file:line:column feature`. */
export const places = ({ diagnostics }) =>
  diagnostics.map(({ file, line, column, feature, code }) => `${file}:${line}:${column} ${feature ?? code}`);
