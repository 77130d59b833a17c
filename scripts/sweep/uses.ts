import { createRequire } from 'node:module';
import { instanceOwner, type Changelog, type Feature } from '../../src/sdk/changelog.ts';
import { repositoryPath } from '../node-data/repository.ts';

/** One line of code that uses an API, and how a release can tell whether it has it. */
export interface SweepUse {
  id: string;
  code: string;
  /** An expression for the object that has it, or else the class whose sample does. */
  owner: { expression: string } | { sample: string };
  /** An expression for its key. Absent for a module, which `owner` loads. */
  key?: string;
  /** Whether its code calls it, so that a name with no function behind it will not do. */
  isCalled: boolean;
}

export const SAMPLES_FILE = repositoryPath('scripts/node-data/reflection/samples.cjs');
const { expressions } = createRequire(import.meta.url)(SAMPLES_FILE) as { expressions: Record<string, string> };

/** A use of each probed API that has a name at run time on some release, as a user would write it. */
export function sweepUses(changelog: Changelog): SweepUse[] {
  const isStaticOfUnnamed = (id: string): boolean =>
    changelog.get(id.slice(0, id.lastIndexOf('.')))?.data.kind === 'interface';
  const isApi = ({ id, data }: Feature): boolean =>
    data.evidence?.includes('probed') === true &&
    !data.when &&
    !['language', 'interface', 'flag', 'behavior'].includes(data.kind) &&
    !id.startsWith('import.meta') &&
    !isStaticOfUnnamed(id);
  return [...changelog.features()]
    .filter((feature) => isApi(feature) && !feature.available.isEmpty)
    .map((feature) => ({ ...useOf(changelog, feature), isCalled: ['function', 'class'].includes(feature.data.kind) }));
}

function useOf(changelog: Changelog, feature: Feature): Omit<SweepUse, 'isCalled'> {
  const { id, name, data } = feature;
  if (data.kind === 'module')
    return { id, code: `${expressionFor(changelog, id)};`, owner: { expression: expressionFor(changelog, id) } };
  const key = name.startsWith('[') ? name.slice(1, -1) : JSON.stringify(name);
  const access = /^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${key}]`;
  const use = (target: string): string =>
    data.kind === 'function'
      ? `${target}(...args);`
      : data.kind === 'class'
        ? `new (${target})(...args);`
        : `console.log(${target});`;

  const ownerClass = instanceOwner(feature);
  if (ownerClass === undefined) {
    const parent = id.slice(0, -name.length - 1).replace(/^globalThis$/, '');
    const expression = id === name || parent === '' ? 'global' : expressionFor(changelog, parent);
    return { id, code: use(expression === 'global' ? name : expression + access), owner: { expression }, key };
  }
  const sample = expressions[ownerClass];
  if (sample !== undefined)
    return { id, code: use(`(${withRequires(changelog, sample)})${access}`), owner: { sample: ownerClass }, key };
  if (changelog.get(ownerClass)?.data.kind !== 'interface' && !/^http2?\./.test(ownerClass)) {
    const expression = `${expressionFor(changelog, ownerClass)}.prototype`;
    return { id, code: use(expression + access), owner: { expression }, key };
  }
  // An instance that only a callback is given is known by its type.
  const [root = '', ...rest] = ownerClass.split('.');
  const type = changelog.module(root) ? `import('node:${root}').${rest.join('.')}` : ownerClass;
  return {
    id,
    code: `return /** @param {${type}} x */ function (x) { ${use(`x${access}`)} };`,
    owner: { sample: ownerClass },
    key,
  };
}

function expressionFor(changelog: Changelog, path: string): string {
  const [root = '', ...rest] = path.replace(/^globalThis\./, 'global.').split('.');
  const builtin = changelog.module(root);
  return [builtin ? `require('${builtin.data.prefixOnly ? 'node:' : ''}${root}')` : root, ...rest].join('.');
}

function withRequires(changelog: Changelog, sample: string): string {
  const named = sample.replace(
    /(?<![.\w"])([a-z][a-z_\d]+)(?=\.[a-zA-Z])/g,
    (name) => `(${expressionFor(changelog, name)})`,
  );
  return named.replace(/\bfile\b(?!:)/g, '__filename').replace(/\bfolder\b/g, '__dirname');
}
