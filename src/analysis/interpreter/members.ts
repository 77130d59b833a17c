import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { featureValue, globalValue, instanceOf, pathOf, valueAtPath } from '../values/api-values.ts';
import type { Frame } from '../values/frame.ts';
import { moduleExports } from './modules.ts';
import { compute } from '../values/operators.ts';
import { isCondition } from '../syntax/conditions.ts';
import { K } from '../syntax/kinds.ts';
import { fieldFlag } from './field-flags.ts';
import { ownMember } from './own-members.ts';
import { memberByType } from '../receivers/receivers.ts';
import {
  constant,
  EITHER,
  mapAtoms,
  merge,
  only,
  THROWN,
  UNKNOWN,
  type Atom,
  type Constant,
  type Value,
} from '../values/value.ts';

/** The member `key` of a value. `site` is the access, the pattern element or the receiver, to ask its type if need be. */
export function memberValue(frame: Frame, owner: Value, key: string, site?: Node): Value {
  const value = mapAtoms(owner, (atom) => {
    const known = memberOfAtom(frame, atom, key, site);
    if (known) return known;
    const path = pathOf(atom);
    const named = path === undefined ? undefined : valueAtPath(frame.interpreter, `${path}.${key}`);
    const typed =
      !named && site && !isNamespace(atom)
        ? memberByType(frame.interpreter, site, key, atom.kind === 'unknown' ? atom.likely : undefined)
        : undefined;
    return (
      named ??
      typed ??
      (path === undefined || path.length > 80 ? UNKNOWN : only({ kind: 'foreign', path: `${path}.${key}` }))
    );
  });
  const isOpen = value.every(({ atom }) =>
    atom.kind === 'constant' ? atom.soft : atom.kind === 'unknown' || atom.kind === 'thrown',
  );
  if (isOpen && site && !frame.interpreter.isSketch && (site.kind === K.BindingElement || isCondition(site)))
    return fieldFlag(frame.interpreter, owner, key, site) ?? value;
  const isFeatureTest = value.length > 1 && value.some(({ atom }) => atom.kind === 'missing');
  return isFeatureTest ? value.filter(({ atom }) => atom.kind !== 'unknown' || !atom.isUnseenArgument) : value;
}

/** `undefined` if the atom alone does not determine the member. */
function memberOfAtom(frame: Frame, atom: Atom, key: string, site: Node | undefined): Value | undefined {
  const { interpreter } = frame;
  const { changelog } = interpreter.sdk;
  switch (atom.kind) {
    case 'api': {
      const { feature } = atom;
      const named = valueAtPath(interpreter, `${pathOf(atom)}.${key}`);
      const member = changelog.member(feature, key);
      if (named || member) return named ?? featureValue(interpreter, member as Feature, atom);
      if (key === 'default' && feature.data.kind === 'module') return only(atom);
      return key === 'prototype' ? only({ kind: 'prototype', feature, via: atom }) : undefined;
    }
    case 'instance':
    case 'prototype': {
      const member = changelog.instanceMember(atom.feature, key);
      if (member) return featureValue(interpreter, member, atom);
      // `document.createElement('dialog')` is listed as giving an `HTMLElement`, and its type says which.
      return atom.kind === 'instance' && memberIndex(changelog).isInSubclass(atom.feature, key) ? undefined : UNKNOWN;
    }
    case 'unknown':
      return atom.isUnseenArgument ? only({ kind: 'unknown', isUnseenArgument: true }) : undefined;
    case 'global':
      return globalValue(interpreter, key);
    case 'missing':
      return atom.truthy || inOptionalChain(site) ? constant(undefined) : THROWN;
    case 'thrown':
      // Where only the prefix of a module fails, that is reported, and its members are judged as if it had loaded.
      return atom.cause?.data.kind === 'language' ? [] : THROWN;
    case 'constant':
    case 'varying':
      return constantMember(frame, atom, key, site);
    case 'list':
      return /^\d+$/.test(key) ? atom.at(Number(key)) : memberValue(frame, instanceOf(interpreter, 'Array'), key);
    case 'promise':
      return memberValue(frame, instanceOf(interpreter, 'Promise'), key);
    case 'thunk':
      // The default export, as webpack 4 reads it.
      return key === 'a' ? atom.of() : UNKNOWN;
    case 'module':
      return key === 'exports'
        ? moduleExports(interpreter, atom.node)
        : key === 'require'
          ? only({ kind: 'loader' })
          : UNKNOWN;
    case 'own':
    case 'made':
    case 'exports':
      return ownMember(frame, atom, key, site);
    case 'failure':
      if (key === 'code') return merge(...interpreter.runtime.failureCodes.map((code) => constant(code)));
      return key === 'name' ? merge(...interpreter.runtime.failureClasses.map((name) => constant(name))) : UNKNOWN;
    case 'foreign': {
      const meta = atom.path === 'import.meta' ? changelog.get(`import.meta.${key}`) : undefined;
      if (meta) return featureValue(interpreter, meta);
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
  return memberValue(frame, instanceOf(frame.interpreter, sample.constructor?.name ?? 'Object'), key);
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

/** `key in owner`. */
export function presenceOf(frame: Frame, owner: Value, key: string, receiver: Node): Value {
  return mapAtoms(memberValue(frame, owner, key, receiver), (atom) => {
    if (atom.kind === 'missing' || atom.kind === 'api') return constant(atom.kind === 'api' || atom.truthy === true);
    const isFixed = atom.kind === 'constant' && owner.some((each) => pathOf(each.atom) ?? each.atom.kind === 'global');
    return isFixed ? constant(atom.value !== undefined) : EITHER;
  });
}
