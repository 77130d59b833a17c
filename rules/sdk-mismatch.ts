import { defineRule, parseRange, type PackageContext, type ReleaseSet } from '../src/rule/index.ts';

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
    const typed = developmentVersion(typings, context);
    if (typed !== undefined && isNewer(typed, promised, sdk.name)) {
      context.report({ name: 'typingsNewer', at, parameters: { typings, version: typed, sdk: sdk.title, declared } });
    }
  },
});

/** A version outside the package's own `devDependencies` range was installed by another package. */
function developmentVersion(name: string, { manifest, installed }: PackageContext): string | undefined {
  const wanted = (manifest?.value.devDependencies as Record<string, unknown> | null | undefined)?.[name];
  const version = typeof wanted === 'string' ? installed(name) : undefined;
  const [range, found] = [wanted, version].map((each) => (typeof each === 'string' ? parseRange(each) : undefined));
  return range && found && !range.overlaps(found) ? undefined : version;
}

/** Typings follow the major of an SDK, except that VS Code has had one major all along. */
function isNewer(version: string, promised: ReleaseSet, sdk: string): boolean {
  const line = version.split('.').slice(0, sdk === 'vscode' ? 2 : 1);
  return parseRange(`<${line.join('.')}`)?.overlaps(promised) ?? false;
}
