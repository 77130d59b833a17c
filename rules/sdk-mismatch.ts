import { defineRule, parseRange, type ReleaseSet } from '../src/rule/index.ts';

/** What the author develops against is not what the package promises. */
export const sdkMismatch = defineRule({
  name: 'sdk-mismatch',
  package(context) {
    const { sdk, promised, range: declared, constraint: at } = context;
    if (!at) return;
    const version = context.installed(sdk.name);
    if (version !== undefined && parseRange(version)?.overlaps(promised) === false) {
      context.report({ name: 'installedOutside', at, parameters: { sdk: sdk.title, version, declared } });
    }

    const typings = `@types/${sdk.name.replace(/^@(.+)\//, '$1__')}`;
    const { dependencies, devDependencies } = context.manifest?.value ?? {};
    const isDeclared = [dependencies, devDependencies].some((each) => each instanceof Object && typings in each);
    const typed = isDeclared ? context.installed(typings) : undefined;
    if (typed !== undefined && isNewer(typed, promised, sdk.name)) {
      context.report({ name: 'typingsNewer', at, parameters: { typings, version: typed, sdk: sdk.title, declared } });
    }
  },
});

/** Typings follow the major of an SDK, except that VS Code has had one major all along. */
function isNewer(version: string, promised: ReleaseSet, sdk: string): boolean {
  const line = version.split('.').slice(0, sdk === 'vscode' ? 2 : 1);
  return parseRange(`<${line.join('.')}`)?.overlaps(promised) ?? false;
}
