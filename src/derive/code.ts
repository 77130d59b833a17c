import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ts } from 'ts-morph';
import { resolveCode } from './package-folder.ts';

/** What the text of a module shows, with the files that it loads. It is parsed, never run. */
export interface Code {
  exports: Set<string>;
  /** It may export more than that: it assigns `module.exports`, computes names, or re-exports another package. */
  opaque: boolean;
  /** The keys of its object literals, which is where an opaque module spells its exports. */
  keys: Set<string>;
  /** Every property name and string. */
  words: Set<string>;
  /** What its classes define, as `Class.member`. */
  members: Set<string>;
  /** The most parameters of a function of each name. */
  arities: Map<string, number>;
}

/** By the hash of their text: most files are the same from one release to the next. */
export type ParsedScripts = Map<string, Script>;

/** Reads the modules of one release, each file once. */
export function codeReader(parsed: ParsedScripts): (entries: readonly string[]) => Code {
  const scripts = new Map<string, LinkedScript>();
  const read = (file: string): LinkedScript => {
    if (!scripts.has(file)) scripts.set(file, link(readScript(file, parsed), dirname(file)));
    return scripts.get(file) as LinkedScript;
  };
  const reached = (entries: readonly string[], edge: 'loads' | 'forwards'): LinkedScript[] => {
    const files = new Set(entries);
    for (const file of files) for (const next of read(file)[edge]) files.add(next);
    return [...files].map(read);
  };
  // `exports.x = inner.x` exports nothing while `inner` knows of no `x`.
  const realExports = ({ exports, relayed, loads, loadsPackages }: LinkedScript): string[] => {
    if (relayed.size === 0 || loadsPackages || loads.length === 0) return [...exports];
    const inner = reached(loads, 'loads');
    return [...exports].filter((name) => !relayed.has(name) || inner.some((it) => it.exports.has(name) || it.opaque));
  };
  return (entries) => {
    const exporting = reached(entries, 'forwards');
    const loaded = reached(entries, 'loads');
    const exports = new Set(exporting.flatMap(realExports));
    return {
      exports,
      opaque: exports.size === 0 || exporting.some((script) => script.opaque),
      keys: new Set(exporting.flatMap((script) => [...script.keys])),
      words: new Set(loaded.flatMap((script) => [...script.words])),
      members: new Set(loaded.flatMap((script) => [...script.members])),
      arities: new Map(loaded.flatMap((script) => [...script.arities]).sort((a, b) => a[1] - b[1] || 0)),
    };
  };
}

interface Script extends Code {
  /** The exports that it copies from a property of the same name. */
  relayed: Set<string>;
  /** What it imports, and whether it passes on the exports of that module. */
  imports: { specifier: string; forwards: boolean }[];
}

interface LinkedScript extends Script {
  loads: string[];
  loadsPackages: boolean;
  /** The files whose exports it passes on. */
  forwards: string[];
}

function link(script: Script, folder: string): LinkedScript {
  const linked: LinkedScript = { ...script, loads: [], loadsPackages: false, forwards: [] };
  for (const { specifier, forwards } of script.imports) {
    const file = specifier.startsWith('.') ? resolveCode(folder, specifier) : undefined;
    if (file) linked.loads.push(file);
    else linked.loadsPackages = true;
    if (forwards && file) linked.forwards.push(file);
    else if (forwards) linked.opaque = true;
  }
  return linked;
}

function readScript(file: string, parsed: ParsedScripts): Script {
  const bytes = readFileSync(file);
  const digest = createHash('sha1').update(bytes).digest('base64');
  if (!parsed.has(digest)) parsed.set(digest, parseScript(file, bytes.toString()));
  return parsed.get(digest) as Script;
}

function parseScript(file: string, text: string): Script {
  const script: Script = {
    exports: new Set(),
    opaque: false,
    keys: new Set(),
    words: new Set(),
    members: new Set(),
    arities: new Map(),
    relayed: new Set(),
    imports: [],
  };
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const source = ts.createSourceFile(file, text, options, true);
  // A work list, since generated code nests deeper than the stack allows.
  const pending: ts.Node[] = [source];
  for (let node = pending.pop(); node; node = pending.pop()) {
    noteNames(node, script);
    noteMember(node, script);
    noteExports(node, script);
    noteImport(node, script);
    node.forEachChild((child) => void pending.push(child));
  }
  return script;
}

function noteNames(node: ts.Node, { words, keys, arities }: Script): void {
  if (ts.isStringLiteralLike(node)) words.add(node.text);
  else if (ts.isPropertyAccessExpression(node)) words.add(node.name.text);
  else if (ts.isBindingElement(node)) words.add((node.propertyName ?? node.name).getText());
  else if ((ts.isObjectLiteralElement(node) || ts.isClassElement(node)) && node.name && 'text' in node.name) {
    words.add(node.name.text);
    if (ts.isObjectLiteralExpression(node.parent)) keys.add(node.name.text);
  }
  if (!ts.isFunctionLike(node)) return;
  const name = ts.getNameOfDeclaration(node);
  if (!name || !ts.isIdentifier(name)) return;
  const arity = node.parameters.some((parameter) => parameter.dotDotDotToken) ? Infinity : node.parameters.length;
  arities.set(name.text, Math.max(arity, arities.get(name.text) ?? 0));
}

function noteMember(node: ts.Node, { members }: Script): void {
  const assigned = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken && node.left;
  const target = assigned && ts.isPropertyAccessExpression(assigned) ? assigned : undefined;
  const name = ts.isClassElement(node) ? node.name : target?.name;
  if (!name || !ts.isIdentifier(name)) return;
  const receiver = target?.expression;
  if (receiver && ts.isPropertyAccessExpression(receiver) && receiver.name.text === 'prototype') {
    members.add(`${receiver.expression.getText()}.${name.text}`);
  } else if (!receiver || receiver.kind === ts.SyntaxKind.ThisKeyword) {
    const owner = ts.findAncestor(node, (it) => ts.isClassLike(it) || ts.isFunctionDeclaration(it));
    members.add(`${ts.getNameOfDeclaration(owner as ts.Declaration | undefined)?.getText()}.${name.text}`);
  }
}

function noteExports(node: ts.Node, script: Script): void {
  if (isExportsObject(node)) {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) {
      const name = parent.name.text;
      const value = ts.isBinaryExpression(parent.parent) && parent.parent.right;
      script.exports.add(name);
      if (value && ts.isPropertyAccessExpression(value) && value.name.text === name) script.relayed.add(name);
    } else if (ts.isCallExpression(parent) && parent.expression.getText() === 'Object.defineProperty') {
      const name = parent.arguments[1];
      if (name && ts.isStringLiteral(name)) script.exports.add(name.text);
      else script.opaque = true;
    } else if (!ts.isBinaryExpression(parent) || !requiredBy(parent.right)) script.opaque = true;
  } else if (ts.isExportSpecifier(node) || ts.isNamespaceExport(node)) script.exports.add(node.name.text);
  else if (ts.isExportAssignment(node)) script.exports.add('default');
  else if (node.kind === ts.SyntaxKind.ExportKeyword) {
    const { parent } = node;
    const isDefault = ts.getCombinedModifierFlags(parent as ts.Declaration) & ts.ModifierFlags.Default;
    for (const declared of ts.isVariableStatement(parent) ? parent.declarationList.declarations : [parent]) {
      const name = ts.getNameOfDeclaration(declared as ts.Declaration);
      if (isDefault) script.exports.add('default');
      else if (name && ts.isIdentifier(name)) script.exports.add(name.text);
      else if (name && ts.isObjectBindingPattern(name)) {
        for (const element of name.elements) script.exports.add(element.name.getText());
      } else script.opaque = true;
    }
  }
}

function noteImport(node: ts.Node, script: Script): void {
  const declared = ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? node.moduleSpecifier : undefined;
  const specifier = declared && ts.isStringLiteral(declared) ? declared.text : requiredBy(node);
  if (specifier === undefined) return;
  const forwards = ts.isExportDeclaration(node)
    ? !node.exportClause
    : ts.isBinaryExpression(node.parent) && isExportsObject(node.parent.left);
  script.imports.push({ specifier, forwards });
}

function isExportsObject(node: ts.Node): boolean {
  if (ts.isIdentifier(node)) {
    return node.text === 'exports' && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
  }
  return ts.isPropertyAccessExpression(node) && node.name.text === 'exports' && node.expression.getText() === 'module';
}

function requiredBy(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== 'require') return;
  const [specifier] = node.arguments;
  return specifier && ts.isStringLiteral(specifier) ? specifier.text : undefined;
}
