import { fileURLToPath } from 'node:url';
import test from 'ava';
import { flatName } from '../../dist/src/project/package-names.js';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { readChangelog } from './miniature.js';

/** `undefined`: every known release has it. */
const RANGES = {
  vscode: {
    'vscode.l10n.t': '>=1.73.0',
    'vscode.window.showInputBox({title})': '>=1.56.0',
    'vscode.ExtensionContext.prototype.secrets': '>=1.53.0',
    'vscode.env.createTelemetryLogger': '>=1.75.0',
    'vscode.lm': '>=1.91.0',
    'vscode.TextEditor.prototype.selection': undefined,
  },
  react: {
    'react.useId': '>=18.0.0',
    'react.createFactory': '<19.0.0',
    'react.useState': '>=16.8.0',
    'react/jsx-runtime': '^15.7.0 || >=16.14.0',
    'react.Children': undefined,
  },
  eslint: {
    'eslint.Rule.RuleContext.prototype.sourceCode': '>=8.40.0',
    'eslint.Rule.RuleContext.prototype.getScope': '<9.0.0',
    'eslint.Rule.RuleContext.prototype.report': undefined,
  },
  typescript: {
    'typescript.createIdentifier': '<5.0.0',
    'typescript.canHaveDecorators': '>=4.8.0 <7.0.0',
    // It worked long before the typings had it.
    'typescript.TypeChecker.prototype.isTypeAssignableTo': undefined,
  },
  rollup: { 'rollup.PluginContext.prototype.load': '>=2.60.0', 'rollup.PluginContext.prototype.emitAsset': '<3.0.0' },
  webpack: {
    'webpack.Compiler.prototype.webpack': '>=5.1.0',
    'webpack.CompilationHooks.prototype.processAssets': '>=5.0.0',
    'webpack.LoaderContext.prototype.getOptions': '>=5.0.0',
  },
  vue: { 'vue.ref': '>=2.7.0', 'vue.useTemplateRef': '>=3.5.0' },
  '@babel/core': { '@babel/core.PluginAPI.prototype.assumption': '>=7.13.0' },
  postcss: { 'postcss.Root': '>=8.0.0' },
  prettier: { 'prettier/plugins/babel': '>=3.0.0' },
  graphql: { 'graphql.Kind': undefined, 'graphql.formatError': '<17.0.0' },
  rxjs: { 'rxjs.firstValueFrom': '>=7.0.0' },
  vite: { 'vite.PluginContext.prototype.environment': '>=6.0.0', 'vite.createFilter': '>=3.0.0' },
  'react-dom': {
    'react-dom/client.createRoot': '>=18.0.0',
    'react-dom.render': '<19.0.0',
    'react-dom/server.renderToReadableStream': '>=18.0.0',
    'react-dom.flushSync': '>=16.0.0',
  },
};

for (const [sdk, ranges] of Object.entries(RANGES)) {
  test(`the changelog of ${sdk} is valid, and each link leads to an entry`, (t) => {
    const file = new URL(`../../api-changelog/${flatName(sdk)}.json`, import.meta.url);
    const { features, hands = [] } = readChangelog(fileURLToPath(file));
    const links = Object.values(features).flatMap((it) => [
      it.alias,
      it.extends,
      it.type,
      it.awaited,
      ...(it.when?.on ?? []),
    ]);
    t.deepEqual(
      [...links, ...hands.map(({ type }) => type)].filter((id) => id && id !== 'String' && !features[id]),
      [],
    );
  });

  test(`the changelog of ${sdk} dates well-known features`, (t) => {
    const dated = Object.keys(ranges).map((id) => [id, bundledChangelog(sdk).get(id).data.available]);
    t.deepEqual(Object.fromEntries(dated), ranges);
  });
}

test('a chain resolves with no typings installed', (t) => {
  const vscode = bundledChangelog('vscode');
  const found = ['window', 'activeTextEditor', 'selection', 'isEmpty'].reduce(
    (owner, name) => vscode.member(owner, name),
    vscode.module('vscode'),
  );
  t.is(found.id, 'vscode.Range.prototype.isEmpty');
});
