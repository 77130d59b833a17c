import type { Feature } from '../../sdk/changelog.ts';
import { ReleaseSet, versionParts } from '../../versions/index.ts';
import { memoized, type Interpreter } from './interpreter.ts';
import {
  booleanValue,
  constant,
  mapAtoms,
  only,
  restrict,
  soleConstant,
  UNKNOWN,
  type Atom,
  type Origin,
  type Value,
} from './value.ts';

/** The feature where it is available, and its absence elsewhere. */
export function featureValue(
  interpreter: Interpreter,
  feature: Feature,
  via?: Origin,
  available: ReleaseSet = interpreter.available(feature),
): Value {
  const probable = via?.probable;
  const stubbed = stubbedOn(interpreter, feature);
  return [
    ...(interpreter.sdk.sometimesAbsent.has(feature.id) ? restrict(UNKNOWN, available) : []),
    ...only(versionHeldBy(interpreter, feature) ?? { kind: 'api', feature, via, probable }, available),
    ...only(
      { kind: 'missing', feature, via, probable },
      (stubbed.isEmpty ? available : available.union(stubbed)).complement(),
    ),
    ...only({ kind: 'missing', feature, via, probable, truthy: true }, stubbed),
  ];
}

/** The releases on which a global is an object with no members, as `localStorage` is in Node.js 25. */
export function stubbedOn(interpreter: Interpreter, feature: Feature): ReleaseSet {
  const { stub } = feature.data;
  return stub === undefined ? ReleaseSet.none : interpreter.availableById(stub).minus(interpreter.available(feature));
}

/** The value of a property such as `ESLint.version` on each release. */
function versionHeldBy({ releases }: Interpreter, { data: { value } }: Feature): Atom | undefined {
  if (value !== 'version' && value !== 'major.minor') return undefined;
  const values = releases.map((release) =>
    versionParts(release)
      .slice(0, value === 'version' ? 3 : 2)
      .join('.'),
  );
  return { kind: 'varying', releases, values };
}

export const globalValue: (interpreter: Interpreter, name: string) => Value = memoized((interpreter, name: string) => {
  const feature = interpreter.sdk.changelog.global(name);
  const value = feature ? featureValue(interpreter, feature) : only({ kind: 'foreign', path: name });
  if (!interpreter.runtime.globalObjects.has(name)) return valueAtPath(interpreter, name) ?? value;
  return mapAtoms(value, (atom) => only(atom.kind === 'missing' ? atom : { kind: 'global' }));
});

/** A value that the SDK's definition gives outright. */
export const valueAtPath: (interpreter: Interpreter, path: string) => Value | undefined = memoized(
  (interpreter, path: string): Value | undefined => {
    const { sdk, releases } = interpreter;
    if (sdk.fixedValues.has(path)) return constant(sdk.fixedValues.get(path));
    if (Object.hasOwn(sdk.featureValues, path))
      return booleanValue(interpreter.availableById(sdk.featureValues[path] as string));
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

export function instanceOf(interpreter: Interpreter, id: string | undefined, via?: Origin): Value {
  const feature = id === undefined ? undefined : interpreter.sdk.changelog.get(id);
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
