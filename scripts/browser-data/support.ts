import { createRequire } from 'node:module';
import type { BrowserName, CompatData, Identifier, SimpleSupportStatement } from '@mdn/browser-compat-data';
import { BROWSERS, releaseOf, type Browser } from '../../src/sdk/browsers/bands.ts';
import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { ReleaseSet, type Version } from '../../src/versions/index.ts';

export const compat = createRequire(import.meta.url)('@mdn/browser-compat-data') as CompatData;

/** An entry of the changelog, before its releases are written out. */
export type Draft = Omit<FeatureData, 'available'> & { releases: ReleaseSet; isPartial?: boolean };
export type Drafts = Map<string, Draft>;

/**
 * Features that MDN marks as partial for a defect in a corner, while the usual call works: `window.open` on iOS with
 * an unknown target, or the name of the error that `AbortSignal.timeout` gives. The list is model-labelled.
 */
const WORKS_WHEN_PARTIAL = new Set(
  `AbortSignal.timeout_static BeforeUnloadEvent.returnValue CanvasRenderingContext2D.font ClipboardItem.ClipboardItem
  CustomElementRegistry.get CustomElementRegistry.getName Element.insertAdjacentHTML Element.scrollIntoView
  Element.setHTMLUnsafe FontFaceSet.check HTMLElement.popover HTMLElement.tabIndex HTMLInputElement.files
  HTMLInputElement.stepDown HTMLInputElement.stepUp HTMLMediaElement.srcObject HTMLMediaElement.volume IDBFactory.open
  InputEvent.isComposing KeyboardEvent.code KeyboardEvent.isComposing KeyboardEvent.repeat Navigator.cookieEnabled
  Navigator.wakeLock OffscreenCanvasRenderingContext2D.font Request.formData Response.formData
  ShadowRoot.setHTMLUnsafe UIEvent.detail URL.URL URLSearchParams.delete WakeLock WakeLock.request WakeLockSentinel
  WakeLockSentinel.release WakeLockSentinel.released WakeLockSentinel.type Window.devicePixelRatio Window.open
  console.profile_static console.profileEnd_static console.timeStamp_static DragEvent.dataTransfer
  Error.isError Map.set Set.add WeakMap.set Symbol.description classes.public_class_fields operators.await.top_level
  statements.let Temporal.PlainDate.withCalendar Temporal.PlainDateTime.withCalendar
  Temporal.ZonedDateTime.withCalendar`.split(/\s+/),
);

/** Notes on a member that a specification later moved to a base class. It works where code was always using it. */
const ON_SUBCLASSES =
  /only supported (for|on) .*, not all|not supported for SVG|^Supported (for|on) HTML|defined only for/i;

/** The entry at a dotted path such as `api.Element.replaceChildren`. */
export function entryAt(path: string): Identifier {
  const entry = path
    .split('.')
    .reduce<Identifier | undefined>((at, name) => at?.[name], compat as unknown as Identifier);
  if (!entry) throw new Error(`MDN's data has no ${path}`);
  return entry;
}

export function childrenOf(path: string): string[] {
  return Object.keys(entryAt(path)).filter((name) => name !== '__compat');
}

/** The releases that have a feature in full, under its own name and with no flag. */
export function supportAt(path: string): ReleaseSet {
  const support = entryAt(path)['__compat']?.support;
  const isTolerated = WORKS_WHEN_PARTIAL.has(path.replace(/^(api|javascript(\.builtins)?)\./, ''));
  let set = ReleaseSet.none;
  for (const browser of BROWSERS) {
    for (const statement of [support?.[browser.compatName as BrowserName] ?? []].flat()) {
      if (statement.flags || statement.prefix || statement.alternative_name) continue;
      if (statement.partial_implementation && !isTolerated && !ON_SUBCLASSES.test(notesOf(statement))) continue;
      set = set.union(runOf(browser, statement));
    }
  }
  return set;
}

/** Whether some release of Chrome has only a part of a feature. */
export function isPartialAt(path: string): boolean {
  return [entryAt(path)['__compat']?.support.chrome ?? []].flat().some((each) => each.partial_implementation);
}

function notesOf({ notes = '' }: SimpleSupportStatement): string {
  return [notes].flat().join(' ').replace(/<.*?>/g, '');
}

function runOf(
  browser: Browser,
  { version_added: added, version_removed: removed }: SimpleSupportStatement,
): ReleaseSet {
  if (!added || added === 'preview') return ReleaseSet.none;
  const end = removed && removed !== 'preview' ? releaseOf(browser, removed.replace('≤', '')) : browser.end;
  // `≤37` says that nobody has looked at older releases, which is no reason to report them.
  const isFromStart = added.startsWith('≤') || releaseOf(browser, added) <= firstRelease(browser);
  return ReleaseSet.between(isFromStart ? browser.start : releaseOf(browser, added), end);
}

function firstRelease(browser: Browser): Version {
  // MDN derives most of its data for Android from Chrome, so it says 4.4 of whatever is older.
  if (browser.name === 'android') return releaseOf(browser, '4.4');
  // Whole numbers come first among the keys of an object, and no browser started with a fraction before its 1.
  const [first = '0'] = Object.keys(compat.browsers[browser.compatName as BrowserName].releases);
  return releaseOf(browser, first);
}

/** Every release that MDN lists, on the version line, ascending. */
export function knownReleases(): Version[] {
  const releases = BROWSERS.flatMap((browser) =>
    Object.keys(compat.browsers[browser.compatName as BrowserName].releases).map((text) => releaseOf(browser, text)),
  );
  return [...new Set(releases)].sort((a, b) => a - b);
}
