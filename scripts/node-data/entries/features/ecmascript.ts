import { option, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const ERRORS = ['Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];
const DATES = [
  'Intl.DateTimeFormat',
  ...['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'].map((name) => `Date.prototype.${name}`),
];
const NUMBERS = ['Intl.NumberFormat', 'Number.prototype.toLocaleString', 'BigInt.prototype.toLocaleString'];

/** A formatter tells which options it took. `others` are the ones that it needs beside `key`. */
function resolves(on: string[], key: string, setting: string | number, others: object = {}): string {
  const options = JSON.stringify({ ...others, [key]: setting });
  return `new ${on[0]}('en', ${options}).resolvedOptions().${key} === ${JSON.stringify(setting)}`;
}

const formatOption = (on: string[], key: string, setting: string | number, others?: object): Entries =>
  option({ on, argument: [1], key }, resolves(on, key, setting, others));

const formatValue = (on: string[], key: string, values: string[], others?: object): Entries =>
  value({ on, argument: [1], key, values }, resolves(on, key, values[0] ?? '', others));

export const ecmascript: Entries[] = [
  option({ on: ERRORS, argument: [1], key: 'cause' }, `new Error('a', { cause: 1 }).cause === 1`, {
    replacement: '`Object.assign(new Error(message), { cause })`',
  }),
  option(
    { on: ['AggregateError'], argument: [2], key: 'cause' },
    `new AggregateError([], 'a', { cause: 1 }).cause === 1`,
  ),
  option({ on: ['DOMException'], argument: [1], key: 'cause' }, `new DOMException('a', { cause: 1 }).cause === 1`),
  option(
    { on: ['ArrayBuffer', 'SharedArrayBuffer'], argument: [1], key: 'maxByteLength' },
    `new ArrayBuffer(1, { maxByteLength: 2 }).maxByteLength === 2`,
  ),

  formatOption(DATES, 'dateStyle', 'long'),
  formatOption(DATES, 'timeStyle', 'long'),
  formatOption(DATES, 'fractionalSecondDigits', 2),
  formatOption(DATES, 'dayPeriod', 'long', { hour: 'numeric' }),
  formatOption(DATES, 'hourCycle', 'h23', { hour: 'numeric' }),
  formatValue(DATES, 'timeZoneName', ['shortOffset', 'longOffset', 'shortGeneric', 'longGeneric']),
  formatValue(NUMBERS, 'notation', ['compact', 'scientific', 'engineering']),
  formatValue(NUMBERS, 'style', ['unit'], { unit: 'byte' }),
  formatValue(NUMBERS, 'signDisplay', ['always', 'never', 'exceptZero']),
  formatValue(NUMBERS, 'signDisplay', ['negative']),
  formatValue(NUMBERS, 'currencySign', ['accounting'], { style: 'currency', currency: 'USD' }),
  formatValue(NUMBERS, 'currencyDisplay', ['narrowSymbol'], { style: 'currency', currency: 'USD' }),
  formatValue(NUMBERS, 'useGrouping', ['min2']),
  formatValue(NUMBERS, 'trailingZeroDisplay', ['stripIfInteger']),
  formatValue(NUMBERS, 'roundingPriority', ['morePrecision', 'lessPrecision']),
  formatOption(NUMBERS, 'roundingMode', 'floor'),
  formatOption(NUMBERS, 'roundingIncrement', 5, { maximumFractionDigits: 2, minimumFractionDigits: 2 }),
];
