import type { Node } from 'typescript/ast';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { certaintyOf, gateOf } from '../control-flow/gates.ts';
import { triesAround } from '../control-flow/recovery.ts';
import type { Load } from '../program/loads.ts';
import type { Source } from '../program/source.ts';
import { is, K } from '../syntax/kinds.ts';
import { containerOf, invocationOf, statementsIn, wrapped } from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';
import { treeOf } from '../syntax/tree.ts';
import type { Frame } from '../values/frame.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';

/** Whether a node is in a function of a file of helpers for the DOM, whose globals are a browser's. */
export function isAmongBrowserCode(interpreter: Interpreter, node: Node): boolean {
  const tree = treeOf(node);
  const FEWEST_FUNCTIONS = 5;
  return (
    containerOf(node) !== tree.root &&
    forOtherPlatform(interpreter, tree).size >= FEWEST_FUNCTIONS &&
    !importsSdk(interpreter, tree)
  );
}

function importsSdk({ code, sdk }: Interpreter, tree: Tree): boolean {
  return code.loadsBy(code.sourceOf(tree.root)).some(({ specifier = '' }) => moduleOf(sdk, specifier));
}

const ASSET = /^\..*\.(s?css|less|svg|png|jpe?g|vue|svelte)$/;

/**
 * The functions of a file that are run on some other platform, or the file itself. Code that always reads `document` would
 * throw here, so it is one of those. In a file that nothing loads and that imports no built-in module, any such read will do.
 */
export const forOtherPlatform: (interpreter: Interpreter, tree: Tree) => ReadonlySet<Node> = memoized(
  (interpreter, tree: Tree): ReadonlySet<Node> => {
    const { code, sdk } = interpreter;
    const frame = interpreter.root;
    const containers = new Set<Node>();
    const source = code.sourceOf(tree.root);
    const isLoaded = code.isCertainlyLoaded(source);
    // Only a bundler can load a file that imports a style sheet or a picture.
    if (
      sdk.foreignGlobals.length > 0 &&
      code.loadsBy(source).some(({ site, specifier = '' }) => site.parent === tree.root && ASSET.test(specifier))
    )
      return new Set([tree.root]);
    if (sdk.foreignGlobals.length > 0 && !isLoaded && code.layout.pageScripts.has(source.file.path))
      return new Set([tree.root]);
    const mayBeScript = !isLoaded && !importsSdk(interpreter, tree);
    for (const name of sdk.foreignGlobals.flatMap((each) => tree.named(each))) {
      if (!isReference(name) || bindingOf(name) || isAssignmentTarget(name)) continue;
      if (wrapped(name).parent.kind === K.TypeOfExpression || triesAround(name).length > 0) continue;
      if (mayBeScript && isUnguarded(frame, name)) return new Set([tree.root]);
      const container = containerOf(name);
      if (containers.has(container) || !alwaysRuns(frame, name)) continue;
      if (container !== tree.root) containers.add(container);
      const call = container === tree.root ? undefined : invocationOf(container);
      const isOnLoad =
        container === tree.root || (call !== undefined && containerOf(call) === tree.root && alwaysRuns(frame, call));
      if (isOnLoad && !(isLoaded && mayBeGivenDom(interpreter, source))) return new Set([tree.root]);
    }
    return containers;
  },
  new Set(),
);

function alwaysRuns(frame: Frame, node: Node): boolean {
  const mayLeaveFirst = statementsIn(containerOf(node)).some(
    ({ kind, end }) => kind === K.ReturnStatement && end <= node.pos,
  );
  return !mayLeaveFirst && triesAround(node).length === 0 && certaintyOf(frame, node).equals(ReleaseSet.all);
}

/** Under jsdom or Electron, a file has both a DOM and Node.js. Whoever loads it, or what it imports first, may see to that. */
function mayBeGivenDom(interpreter: Interpreter, source: Source): boolean {
  const { code } = interpreter;
  const isSetUp = ({ site }: Load): boolean =>
    is(site, K.ImportDeclaration) ? !site.importClause : site.parent.kind === K.ExpressionStatement;
  return (
    code.loadersOf(source).some(({ load }) => load.how !== 'guessed' && !isForOtherPlatform(interpreter, load.from)) ||
    code.rootsOf(source).some((root) => 'via' in root && root.via !== 'exports' && root.via !== 'main') ||
    code.loadsBy(source).some(isSetUp) ||
    importsSdk(interpreter, source.tree) ||
    /jsdom|happy-dom|electron|\bglobal(?:This)?\.(?:window|document)\s*=/.test(source.tree.text)
  );
}

/** Whether a whole file is for another platform, such as a browser, and so is not held to this SDK's promise. */
export function isForOtherPlatform(interpreter: Interpreter, { tree }: Source): boolean {
  return forOtherPlatform(interpreter, tree).has(tree.root);
}

function isUnguarded(frame: Frame, node: Node): boolean {
  for (let site = node; site.parent; site = containerOf(site)) if (gateOf(frame, site).isEmpty) return false;
  return true;
}
