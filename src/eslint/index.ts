// `sdkcheck/eslint`: a flat-config plugin that reports the findings of a session, which runs in a worker thread.
// It must not use ESLint's syntax tree, so it works with any parser.
import type { ESLint, Linter } from 'eslint';
import { ownVersion } from '../project/own-version.ts';
import { settingsDigest } from './cache-key.ts';
import { parser } from './parser.ts';
import { ruleFor } from './rule.ts';

interface Plugin extends ESLint.Plugin {
  /** `recommended` turns the rules on. `manifest` has ESLint read package.json, for the findings there. */
  configs: Record<'recommended' | 'manifest', Linter.Config>;
  /** For files that ESLint has no other parser for. Rules that look at code see none. */
  parser: Linter.Parser;
}

const base = {
  meta: { name: 'sdkcheck', version: ownVersion() },
  // ESLint reads this, in preference to `meta`, only when it makes the key of its cache or prints the configuration.
  get version(): string {
    return `${ownVersion()}+${settingsDigest(process.cwd())}`;
  },
  // ESLint sets severity by rule, and sdkcheck by finding, so each severity is a rule.
  rules: { error: ruleFor('error'), warning: ruleFor('warning'), info: ruleFor('info') },
  parser,
};
const rules: Linter.RulesRecord = { 'sdkcheck/error': 'error', 'sdkcheck/warning': 'warn', 'sdkcheck/info': 'warn' };

const plugin: Plugin = Object.assign(base, {
  configs: {
    recommended: { name: 'sdkcheck/recommended', plugins: { sdkcheck: base }, rules },
    manifest: { name: 'sdkcheck/manifest', files: ['**/package.json'], languageOptions: { parser } },
  },
});

export default plugin;
export const { configs } = plugin;
