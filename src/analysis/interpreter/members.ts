import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { host } from '../../sdk/host.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import { perAnalysis, type Analysis } from '../values/interpreter.ts';
import type { Frame } from '../values/frame.ts';
import { moduleExports } from './modules.ts';
import { compute } from '../values/operators.ts';
import { ownMember } from './own-members.ts';
import { memberByType } from '../receivers/receivers.ts';
import {
  booleanValue,
  constant,
  EITHER,
  mapAtoms,
  merge,
  only,
  soleConstant,
  THROWN,
  UNKNOWN,
  type Atom,
  type Constant,
  type Origin,
  type Value,
} from '../values/value.ts';

/** The member `key` of a value. `site` is the access, the pattern element or the receiver, to ask its type if need be. */
export function memberValue(frame: Frame, owner: Value, key: string, site?: Node): Value {
  return mapAtoms(owner, (atom) => {
    const known = memberOfAtom(frame, atom, key, site);
    if (known) return known;
    const path = pathOf(atom);
    const named = path === undefined ? undefined : valueAtPath(frame.analysis, `${path}.${key}`);
    const typed =
      !named && site && !isNamespace(atom)
        ? memberByType(frame.analysis, site, key, atom.kind === 'unknown' ? atom.likely : undefined)
        : undefined;
    return (
      named ??
      typed ??
      (path === undefined || path.length > 80 ? UNKNOWN : only({ kind: 'foreign', path: `${path}.${key}` }))
    );
  });
}

/** Nothing where the atom does not settle it. */
function memberOfAtom(frame: Frame, atom: Atom, key: string, site: Node | undefined): Value | undefined {
  const { analysis } = frame;
  const { changelog } = analysis.sdk;
  switch (atom.kind) {
    case 'api': {
      const { feature } = atom;
      const named = valueAtPath(analysis, `${pathOf(atom)}.${key}`);
      const member = changelog.member(feature, key);
      if (named || member) return named ?? featureValue(analysis, member as Feature, atom);
      if (key === 'default' && feature.data.kind === 'module') return only(atom);
      return key === 'prototype' ? only({ kind: 'prototype', feature, via: atom }) : undefined;
    }
    case 'instance':
    case 'prototype': {
      const member = changelog.instanceMember(atom.feature, key);
      return member ? featureValue(analysis, member, atom) : UNKNOWN;
    }
    case 'global':
      return globalValue(analysis, key);
    case 'missing':
      return inOptionalChain(site) ? constant(undefined) : THROWN;
    case 'thrown':
      // Where only the prefix of a module fails, that is reported, and its members are judged as if it had loaded.
      return atom.cause?.data.kind === 'language' ? [] : THROWN;
    case 'constant':
    case 'varying':
      return constantMember(frame, atom, key, site);
    case 'list':
      return /^\d+$/.test(key) ? atom.at(Number(key)) : memberValue(frame, instanceOf(analysis, 'Array'), key);
    case 'promise':
      return memberValue(frame, instanceOf(analysis, 'Promise'), key);
    case 'thunk':
      // The default export, as webpack 4 reads it.
      return key === 'a' ? atom.of() : UNKNOWN;
    case 'module':
      return key === 'exports'
        ? moduleExports(analysis, atom.node)
        : key === 'require'
          ? only({ kind: 'loader' })
          : UNKNOWN;
    case 'own':
    case 'made':
    case 'exports':
      return ownMember(frame, atom, key, site);
    case 'failure':
      if (key === 'code') return merge(...host.failureCodes.map((code) => constant(code)));
      return key === 'name' ? merge(...host.failureClasses.map((name) => constant(name))) : UNKNOWN;
    case 'foreign': {
      const meta = atom.path === 'import.meta' ? changelog.get(`import.meta.${key}`) : undefined;
      if (meta) return featureValue(analysis, meta);
      return key === 'default' && !atom.path.includes('.') ? only(atom) : undefined;
    }
    default:
      return undefined;
  }
}

function constantMember(
  frame: Frame,
  atom: Atom & { kind: 'constant' | 'varying' },
  key: string,
  site?: Node,
): Value | undefined {
  const sample = atom.kind === 'constant' ? atom.value : atom.values.at(-1);
  if (sample === undefined || sample === null) {
    if (inOptionalChain(site)) return constant(undefined);
    return atom.kind === 'constant' && atom.soft ? undefined : THROWN;
  }
  if (Object.hasOwn(Object(sample), key)) {
    return compute([atom], ([each]) => (each as Record<string, Constant> | null | undefined)?.[key]);
  }
  if (atom.kind === 'varying' && /^\d+$/.test(key)) return constant(undefined);
  return memberValue(frame, instanceOf(frame.analysis, sample.constructor?.name ?? 'Object'), key);
}

function inOptionalChain(site: Node | undefined): boolean {
  for (let node = site; node; node = (node as { expression?: Node }).expression) {
    if ((node as { questionDotToken?: Node }).questionDotToken) return true;
  }
  return false;
}

/** A module or a class, whose members are its own and not those of a built-in type: `_.intersection`. */
function isNamespace(atom: Atom): boolean {
  if (atom.kind === 'api') return atom.feature.data.kind !== 'property' && atom.feature.data.type === undefined;
  return atom.kind === 'foreign' && !atom.path.includes('.');
}

/** The feature where it is available, and its absence elsewhere. */
export function featureValue(
  analysis: Analysis,
  feature: Feature,
  via?: Origin,
  available: ReleaseSet = analysis.available(feature),
): Value {
  const probable = via?.probable;
  return [
    ...(analysis.sdk.sometimesAbsent.has(feature.id) ? UNKNOWN : []),
    ...only({ kind: 'api', feature, via, probable }, available),
    ...only({ kind: 'missing', feature, via, probable }, available.complement()),
  ];
}

export const globalValue: (analysis: Analysis, name: string) => Value = perAnalysis((analysis, name: string) => {
  const feature = analysis.sdk.changelog.global(name);
  const value = feature ? featureValue(analysis, feature) : only({ kind: 'foreign', path: name });
  if (!host.globalObjects.has(name)) return valueAtPath(analysis, name) ?? value;
  return mapAtoms(value, (atom) => only(atom.kind === 'missing' ? atom : { kind: 'global' }));
});

/** A value that the SDK's definition gives outright. */
export const valueAtPath: (analysis: Analysis, path: string) => Value | undefined = perAnalysis(
  (analysis, path: string): Value | undefined => {
    const { sdk, releases } = analysis;
    if (sdk.fixedValues.has(path)) return constant(sdk.fixedValues.get(path));
    if (Object.hasOwn(sdk.featureValues, path))
      return booleanValue(analysis.availableById(sdk.featureValues[path] as string));
    const spell = Object.hasOwn(sdk.versionValues, path) ? sdk.versionValues[path] : undefined;
    if (spell) return only({ kind: 'varying', releases, values: releases.map(spell) });
    const holdsVersion =
      path.includes('.') &&
      [
        ...Object.keys(sdk.versionValues),
        ...[...sdk.fixedValues].filter(([, value]) => value).map(([key]) => key),
      ].some((each) => each.startsWith(`${path}.`));
    return holdsVersion ? only({ kind: 'foreign', path, isObject: true }) : undefined;
  },
);

export function instanceOf(analysis: Analysis, id: string | undefined, via?: Origin): Value {
  const feature = id === undefined ? undefined : analysis.sdk.changelog.get(id);
  return feature ? only({ kind: 'instance', feature, via }) : UNKNOWN;
}

/** The API path of something from outside the package. */
export function pathOf(atom: Atom): string | undefined {
  if (atom.kind === 'foreign') return atom.path;
  return atom.kind === 'api' ? atom.feature.id.replace(/^globalThis\./, '') : undefined;
}

/** The key that a value makes. That of a well-known symbol is spelt as the changelog does. */
export function keyOfValue(value: Value): string | undefined {
  const symbol = value.find(({ atom }) =>
    atom.kind === 'api'
      ? atom.feature.data.kind === 'symbol'
      : atom.kind === 'foreign' && /^Symbol\.\w+$/.test(atom.path),
  );
  if (symbol) return `[${pathOf(symbol.atom)}]`;
  const key = soleConstant(value)?.value;
  return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
}

/** `key in owner`. */
export function presenceOf(frame: Frame, owner: Value, key: string, receiver: Node): Value {
  return mapAtoms(memberValue(frame, owner, key, receiver), (atom) => {
    if (atom.kind === 'missing' || atom.kind === 'api') return constant(atom.kind === 'api');
    const isFixed = atom.kind === 'constant' && owner.some((each) => pathOf(each.atom) ?? each.atom.kind === 'global');
    return isFixed ? constant(atom.value !== undefined) : EITHER;
  });
}
