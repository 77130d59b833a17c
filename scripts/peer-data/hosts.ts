// How to recognise the plugins of each host, and which of the classes that its probe samples they are handed.
import type { Handover } from '../../src/sdk/changelog-schema.ts';
import type { Peer } from './peers.ts';

type Host = Pick<Peer, 'hands' | 'links' | 'configurable' | 'truthy' | 'privates'>;

const words = (text: string): string[] => text.trim().split(/\s+/);

const versions = (ids: string): Host['links'] => Object.fromEntries(words(ids).map((id) => [id, { value: 'version' }]));

const CONTEXT = 'eslint.Rule.RuleContext';
export const eslint: Host = {
  hands: [
    { type: CONTEXT, as: 0, method: ['create'], beside: ['meta'] },
    { type: CONTEXT, as: 0, method: ['create'], named: ['context', 'ctx'] },
    // Many plugins wrap their rules in a function of their own.
    {
      type: CONTEXT,
      named: ['context'],
      reads: words('report sourceCode getSourceCode getFilename getScope getAncestors'),
    },
    { type: CONTEXT, annotated: ['RuleContext'] },
    { type: 'eslint.Rule.RuleFixer', as: 0, method: ['fix'], beside: ['message', 'messageId', 'desc'] },
    { type: 'eslint.Rule.CodePath', as: 0, method: ['onCodePathStart', 'onCodePathEnd'] },
  ],
  links: {
    [`${CONTEXT}.prototype.sourceCode`]: { type: 'eslint.SourceCode' },
    [`${CONTEXT}.prototype.getSourceCode`]: { type: 'eslint.SourceCode' },
    ...Object.fromEntries(
      words('cwd filename physicalFilename').map((name) => [`${CONTEXT}.prototype.${name}`, { type: 'String' }]),
    ),
    'eslint.Linter.prototype.getSourceCode': { type: 'eslint.SourceCode' },
    ...versions('eslint.ESLint.version eslint.Linter.version eslint.Linter.prototype.version eslint.CLIEngine.version'),
  },
  truthy: /RuleContext\.prototype\.(languageOptions|parserOptions)$/,
};

export const typescript: Host = {
  hands: [
    {
      type: 'typescript.TransformationContext',
      named: ['context', 'ctx'],
      reads: words('hoistVariableDeclaration startLexicalEnvironment enableSubstitution requestEmitHelper'),
    },
    {
      type: 'typescript.Program',
      named: ['program'],
      reads: words('getTypeChecker getSourceFiles getCompilerOptions'),
    },
    { type: 'typescript.TypeChecker', named: ['checker', 'typeChecker'] },
  ],
  links: { 'typescript.versionMajorMinor': { value: 'major.minor' } },
};

/** The hooks that Rollup calls with a context, and whose names nothing else uses. */
const BUILD_HOOKS = words(`
  buildStart buildEnd resolveId resolveDynamicImport moduleParsed renderStart renderChunk augmentChunkHash
  generateBundle writeBundle closeBundle watchChange`);
const PLUGIN_KEYS = ['name', 'enforce', 'resolveId', 'buildStart'];

/** A hook is a function, or an object that has it as its `handler`. */
const hooks = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}.handler`]);

function rollupContexts(sdk: string): Handover[] {
  const own = (type: string, hook: string): Handover[] => [
    { type, as: 'this', method: hooks(hook), beside: PLUGIN_KEYS },
    // As unplugin has it: `{ name, vite: { transform() {} } }`.
    { type, as: 'this', method: hooks(`${sdk}.${hook}`) },
  ];
  return [
    { type: `${sdk}.PluginContext`, as: 'this', method: hooks(...BUILD_HOOKS) },
    { type: `${sdk}.PluginContext`, annotated: ['PluginContext'] },
    ...own(`${sdk}.PluginContext`, 'load'),
    ...own(`${sdk}.TransformPluginContext`, 'transform'),
  ];
}

const metaLinks = (sdk: string): Host['links'] => ({
  [`${sdk}.PluginContext.prototype.meta`]: { type: `${sdk}.PluginContextMeta` },
  [`${sdk}.TransformPluginContext.prototype.meta`]: { type: `${sdk}.PluginContextMeta` },
});

export const rollup: Host = {
  hands: [...rollupContexts('rollup'), { type: 'rollup.ModuleInfo', as: 0, method: hooks('moduleParsed') }],
  links: {
    ...metaLinks('rollup'),
    ...versions('rollup.PluginContextMeta.prototype.rollupVersion'),
    'rollup.rollup': { awaited: 'rollup.RollupBuild' },
    'rollup.PluginContext.prototype.getModuleInfo': { type: 'rollup.ModuleInfo' },
    'rollup.TransformPluginContext.prototype.getModuleInfo': { type: 'rollup.ModuleInfo' },
  },
  truthy: /Context\.prototype\./,
};

export const vite: Host = {
  hands: [
    ...rollupContexts('vite'),
    // The typings of `vite.Plugin` have these hooks from those releases on.
    { type: 'vite.PluginContext', as: 'this', method: hooks('hotUpdate'), called: '>=6.0.0' },
    {
      type: 'vite.ConfigPluginContext',
      as: 'this',
      method: hooks('configEnvironment', 'applyToEnvironment'),
      called: '>=6.0.0',
    },
    { type: 'vite.ConfigPluginContext', as: 'this', method: hooks('buildApp'), beside: PLUGIN_KEYS, called: '>=7.0.0' },
    { type: 'vite.ConfigPluginContext', as: 'this', method: hooks('configResolved', 'configureServer') },
    { type: 'vite.ConfigPluginContext', as: 'this', method: hooks('config'), beside: PLUGIN_KEYS },
    { type: 'vite.ConfigEnv', as: 1, method: hooks('config'), beside: PLUGIN_KEYS },
    { type: 'vite.ResolvedConfig', as: 0, method: hooks('configResolved') },
    { type: 'vite.ViteDevServer', as: 0, method: hooks('configureServer') },
    { type: 'vite.ViteDevServer', annotated: ['ViteDevServer'] },
    { type: 'vite.PreviewServer', as: 0, method: hooks('configurePreviewServer') },
    { type: 'vite.HmrContext', as: 0, method: hooks('handleHotUpdate') },
  ],
  truthy: /Context\.prototype\.|\.(environments|hot|rolldownVersion)$/,
  links: {
    ...metaLinks('vite'),
    ...versions('vite.version vite.PluginContextMeta.prototype.viteVersion'),
    'vite.ConfigPluginContext.prototype.meta': { type: 'vite.PluginContextMeta' },
  },
  configurable: ['vite.ResolvedConfig', 'vite.ConfigEnv'],
};

const taps = (names: string): string[] =>
  words(names).flatMap((hook) => ['tap', 'tapAsync', 'tapPromise'].map((tap) => `hooks.${hook}.${tap}`));

export const webpack: Host = {
  hands: [
    { type: 'webpack.Compiler', as: 0, method: ['apply'], named: ['compiler'] },
    { type: 'webpack.Compiler', as: 0, method: ['apply'], reads: ['hooks', 'webpack'] },
    { type: 'webpack.Compiler', named: ['compiler'], reads: ['hooks', 'webpack'] },
    {
      type: 'webpack.Compilation',
      as: 0,
      callback: taps('compilation thisCompilation make emit afterEmit afterCompile'),
    },
    { type: 'webpack.Compilation', named: ['compilation'], reads: words('hooks assets chunks emitAsset getAsset') },
    { type: 'webpack.NormalModuleFactory', as: 0, callback: taps('normalModuleFactory') },
    { type: 'webpack.Stats', as: 0, callback: taps('done') },
    {
      type: 'webpack.LoaderContext',
      as: 'this',
      reads: words('async cacheable resourcePath resourceQuery rootContext getOptions addDependency emitWarning'),
    },
    { type: 'webpack.LoaderContext', named: ['loaderContext'] },
    { type: 'webpack.LoaderContext', annotated: ['LoaderContext'] },
    { type: 'webpack.Compilation', annotated: ['Compilation'] },
  ],
  links: {
    'webpack.Compiler.prototype.hooks': { type: 'webpack.CompilerHooks' },
    'webpack.Compiler.prototype.webpack': { alias: 'webpack' },
    'webpack.Compilation.prototype.hooks': { type: 'webpack.CompilationHooks' },
    'webpack.Compilation.prototype.compiler': { type: 'webpack.Compiler' },
    'webpack.NormalModuleFactory.prototype.hooks': { type: 'webpack.NormalModuleFactoryHooks' },
    'webpack.Stats.prototype.compilation': { type: 'webpack.Compilation' },
    'webpack.Compilation.prototype.createChildCompiler': { type: 'webpack.Compiler' },
    ...versions('webpack.version'),
  },
  privates: {
    'webpack.LoaderContext.prototype._compiler': { kind: 'property', type: 'webpack.Compiler' },
    'webpack.LoaderContext.prototype._compilation': { kind: 'property', type: 'webpack.Compilation' },
  },
  truthy:
    /Hooks\.prototype\.|Compilation\.PROCESS_ASSETS|Compilation\.prototype\.(chunkGraph|moduleGraph|fileSystemInfo)$/,
};

/** These, of @babel/helper-plugin-utils, fill in the members that the running Babel lacks. */
const unlessCallback = ['declare', 'declarePreset'];

export const babel: Host = {
  hands: [
    { type: '@babel/core.PluginAPI', as: 0, returns: ['visitor'], unlessCallback },
    { type: '@babel/core.PluginAPI', as: 0, reads: ['assertVersion'], unlessCallback },
  ],
  links: versions('@babel/core.PluginAPI.prototype.version'),
};

const visitors = (type: string, names: string): Handover => ({
  type: `postcss.${type}`,
  as: 0,
  method: words(names),
  beside: ['postcssPlugin'],
});

export const postcss: Host = {
  hands: [
    visitors('Root', 'Once OnceExit Root RootExit'),
    visitors('Rule', 'Rule RuleExit'),
    visitors('AtRule', 'AtRule AtRuleExit'),
    visitors('Declaration', 'Declaration DeclarationExit'),
    visitors('Result', 'prepare'),
    { type: 'postcss.Rule', as: 0, callback: ['walkRules'] },
    { type: 'postcss.AtRule', as: 0, callback: ['walkAtRules'] },
    { type: 'postcss.Declaration', as: 0, callback: ['walkDecls'] },
  ],
  links: { 'postcss.parse': { type: 'postcss.Root' } },
};
