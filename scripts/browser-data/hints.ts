import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import type { Drafts } from './support.ts';
import type { Callable } from './web-apis.ts';

/** Methods whose name alone points to the DOM, even on a receiver of unknown type. The list is model-labelled. */
const DISTINCTIVE = `
  CanvasRenderingContext2D.createConicGradient CanvasRenderingContext2D.roundRect Document.startViewTransition
  Document.caretPositionFromPoint Element.checkVisibility Element.computedStyleMap Element.getAnimations
  Element.replaceChildren Element.scrollIntoViewIfNeeded Element.setHTMLUnsafe
  Element.toggleAttribute Element.attachShadow Event.composedPath EventTarget.addEventListener Headers.getSetCookie HTMLDialogElement.showModal
  HTMLElement.attachInternals HTMLElement.hidePopover HTMLElement.showPopover HTMLElement.togglePopover
  HTMLFormElement.requestSubmit HTMLInputElement.showPicker HTMLCanvasElement.transferControlToOffscreen
  HTMLVideoElement.requestPictureInPicture HTMLVideoElement.requestVideoFrameCallback HTMLSlotElement.assignedElements
  PointerEvent.getCoalescedEvents Selection.getComposedRanges`;

/** Components often have a method of such a name too, so the file must also have one of these names. */
const NEAR: Readonly<Record<string, string[]>> = {
  'HTMLDialogElement.prototype.showModal': ['dialog', 'dialogRef', 'dialogElement', 'HTMLDialogElement', 'document'],
};

const REPLACEMENTS: Readonly<Record<string, string>> = {
  'AbortSignal.timeout': '`setTimeout(() => controller.abort(), ms)`',
  'Blob.prototype.arrayBuffer': '`new Response(blob).arrayBuffer()`',
  'Blob.prototype.text': '`new Response(blob).text()`',
  'Crypto.prototype.randomUUID': '`crypto.getRandomValues`',
  'Element.prototype.replaceChildren': "`element.textContent = ''`, then `element.append(...nodes)`",
  'ReadableStream.prototype.[Symbol.asyncIterator]': '`getReader()`, and `read()` in a loop',
  fetch: '`XMLHttpRequest`',
  globalThis: '`self`',
  reportError: '`setTimeout(() => { throw error; })`',
  requestIdleCallback: '`setTimeout`',
};

/** Advice that only Node.js can follow. */
const FOR_NODE =
  /Buffer\.|require|Require|node:|process\.|util\.|unref|undici|v8\.|perf_hooks|`global`|fileURLToPath|crypto\.|nodejs|the package/;

/** Adds what helps to find a use and to replace it. Where Node.js has the same feature, its entry says both. */
export function addHints(
  drafts: Drafts,
  callables: readonly Callable[],
  shapes: Readonly<Record<string, FeatureData>>,
): void {
  for (const [id, draft] of drafts) {
    const { distinctive, replacement = '' } = Object.hasOwn(shapes, id) ? (shapes[id] as FeatureData) : {};
    draft.distinctive = distinctive;
    draft.replacement = REPLACEMENTS[id] ?? (replacement && !FOR_NODE.test(replacement) ? replacement : undefined);
  }
  for (const id of DISTINCTIVE.trim()
    .split(/\s+/)
    .map((each) => each.replace('.', '.prototype.'))) {
    const draft = drafts.get(id);
    if (!draft) throw new Error(`${id} is listed as distinctive, but is no feature`);
    const lists = callables.find((each) => each.id === id)?.overloads.map(({ parameters = [] }) => parameters);
    const fewest = lists?.map((list) => list.filter((each) => !each.questionToken && !each.dotDotDotToken).length) ?? [
      0,
    ];
    const most = lists?.map((list) => (list.some((each) => each.dotDotDotToken) ? 99 : list.length)) ?? [1];
    draft.kind = 'function';
    draft.distinctive = { arguments: [Math.min(...fewest), Math.max(...most)], near: NEAR[id] };
  }
}
