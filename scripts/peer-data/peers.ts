import type { FeatureData, Handover } from '../../src/sdk/changelog-schema.ts';
import * as hosts from './hosts.ts';

/** A package whose changelog is measured on its real releases, by the probe of its name in `probes`. */
export interface Peer {
  name: string;
  /** The oldest release to describe. */
  from: string;
  /** Its patch releases add API, so each is dated apart. */
  addsInPatches?: boolean;
  /** Releases that cannot be installed or loaded. */
  broken?: readonly string[];
  /** Packages to install beside it, of the same minor. */
  companions?: readonly string[];
  /** Where to read what a run does not show: options, parameters, types and deprecations. */
  typings?: 'own' | 'separate';
  /** Classes whose members depend on the user's configuration, so that one sample does not show them all. */
  configurable?: readonly string[];
  /** The entries to leave out: large, and no API for plugins. */
  omit?: RegExp;
  hands?: Handover[];
  /** What measured entries hold, where no typings say. */
  links?: Readonly<Record<string, Pick<FeatureData, 'type' | 'awaited' | 'alias' | 'value'>>>;
  /** Members with a leading underscore, which the probe skips, that every release has and plugins rely on. */
  privates?: Readonly<Record<string, FeatureData>>;
  /** The properties that are truthy wherever they exist, so that `if (context.filename)` tells the release. */
  truthy?: RegExp;
}

export const PEERS: readonly Peer[] = [
  { name: 'eslint', from: '7.0', ...hosts.eslint },
  { name: 'typescript', from: '4.0', typings: 'own', omit: /^typescript\.server\./, ...hosts.typescript },
  // Before 2.6 it cannot run without the install script of esbuild.
  { name: 'vite', from: '2.6', typings: 'own', ...hosts.vite },
  { name: 'react', from: '15.0', typings: 'separate' },
  {
    name: 'react-dom',
    from: '15.0',
    companions: ['react'],
    typings: 'separate',
    links: { 'react-dom.version': { value: 'version' } },
  },
  { name: 'rollup', from: '2.0', ...hosts.rollup },
  // 3.5.36 was published with `workspace:` dependencies.
  {
    name: 'vue',
    from: '2.6',
    typings: 'own',
    addsInPatches: true,
    broken: ['3.5.36'],
    omit: /^vue\.(NativeElements|\w+Attributes|CSSProperties)\./,
  },
  { name: 'webpack', from: '4.0', ...hosts.webpack },
  { name: '@babel/core', from: '7.0', ...hosts.babel },
  { name: 'postcss', from: '7.0', addsInPatches: true, ...hosts.postcss },
  { name: 'prettier', from: '2.0' },
  { name: 'graphql', from: '14.0' },
  { name: 'rxjs', from: '6.0' },
];
