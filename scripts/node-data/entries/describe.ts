// Builders for the entries that tell which calls use a feature. They derive its id and title from the first of `on`.
import type { Trigger } from '../../../src/sdk/changelog-schema.ts';
import type { Entries, Entry, Probe } from './entry.ts';

/** A probe, or for what no probe can observe offline, the range that the documentation gives. */
type Proof = Probe | [documentedRange: string];

/** A key of an options object. `values` lists those that matter, where the old default is harmless. */
export function option(when: Trigger & { key: string }, proof: Proof, more: Entry = {}): Entries {
  const [name] = when.on;
  const title = `The \`${when.key}\` option of ${name}`;
  return entry(`${name}({${when.key}})`, { kind: 'option', title, when, ...more }, proof);
}

/** String values of an argument, or of a key within it. */
export function value(when: Trigger & { values: string[] }, proof: Proof, more: Entry = {}): Entries {
  const [name] = when.on;
  const quoted = when.values.map((text) => `'${text}'`);
  const listed = quoted.length > 3 ? `${quoted[0]} (or a like one)` : quoted.join(' or ');
  const id = when.key ? `${name}({${when.key}:${quoted[0]}})` : `${name}(${quoted[0]})`;
  const title = `The ${when.key ? `\`${when.key}\` ` : ''}value ${listed} of ${name}`;
  return entry(id, { kind: 'option', title, when, ...more }, proof);
}

/** An argument or a shape of one. `signature` stands between the brackets of its id, and `what` starts its title. */
export function parameter(signature: string, what: string, when: Trigger, proof: Proof, more: Entry = {}): Entries {
  const [name] = when.on;
  return entry(`${name}(${signature})`, { kind: 'parameter', title: `${what} ${name}`, when, ...more }, proof);
}

export function event(on: string[], name: string, proof: Proof, more: Entry = {}): Entries {
  const title = `The '${name}' event of ${on[0]}`;
  return entry(`${on[0]}.on('${name}')`, { kind: 'event', title, when: { on, values: [name] }, ...more }, proof);
}

function entry(id: string, fields: Entry, proof: Proof): Entries {
  return { [id]: Array.isArray(proof) ? { ...fields, available: proof[0] } : { ...fields, probe: proof } };
}
