import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ts } from 'ts-morph';
import { append } from '../../src/collections/multimap.ts';

/** One overload of a function, or a property. */
export interface Declared {
  parameters?: readonly ts.ParameterDeclaration[];
  type?: ts.TypeNode;
}

/** TypeScript's declarations of the DOM and of workers. They say what MDN does not: kinds, types and inheritance. */
export class DomTypings {
  /** By `Element.prototype.append`, `URL.parse`, `fetch`, and `URL` for a constructor. */
  readonly #declared = new Map<string, Declared[]>();
  readonly #bases = new Map<string, string[]>();
  readonly #aliases = new Map<string, ts.TypeNode>();
  readonly #values = new Set<string>();

  constructor() {
    const compiler = createRequire(createRequire(import.meta.url).resolve('typescript/package.json'));
    const manifest = compiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
    // The worker's library repeats much of the DOM's, and adds only what that does not have.
    for (const name of ['lib.dom.d.ts', 'lib.webworker.d.ts']) {
      const text = readFileSync(join(dirname(manifest), 'lib', name), 'utf8');
      const known = new Set([...this.#bases.keys(), ...this.#values]);
      for (const statement of ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true).statements)
        this.#read(statement, '', known);
    }
  }

  #read(node: ts.Node, prefix: string, known: ReadonlySet<string>): void {
    if (ts.isVariableStatement(node))
      return node.declarationList.declarations.forEach((each) => this.#read(each, prefix, known));
    const name = prefix + (ts.getNameOfDeclaration(node as ts.DeclarationStatement)?.getText() ?? '');
    if (known.has(name)) return;
    if (ts.isTypeAliasDeclaration(node)) this.#aliases.set(name, node.type);
    else if (ts.isModuleDeclaration(node)) node.body?.forEachChild((each) => this.#read(each, `${name}.`, known));
    else if (ts.isFunctionDeclaration(node)) append(this.#declared, name, node);
    else if (ts.isInterfaceDeclaration(node)) {
      const bases = node.heritageClauses?.flatMap(({ types }) => types.map(({ expression }) => expression.getText()));
      this.#bases.set(name, [...(this.#bases.get(name) ?? []), ...(bases ?? [])]);
      this.#readMembers(`${name}.prototype`, node.members);
    } else if (ts.isVariableDeclaration(node)) {
      this.#values.add(name);
      if (node.type && ts.isTypeLiteralNode(node.type)) this.#readMembers(name, node.type.members);
      else append(this.#declared, name, { type: node.type });
    }
  }

  #readMembers(owner: string, members: readonly ts.TypeElement[]): void {
    for (const member of members) {
      const id = `${owner}.${member.name?.getText()}`;
      if (ts.isConstructSignatureDeclaration(member)) append(this.#declared, owner, member);
      else if (ts.isMethodSignature(member)) append(this.#declared, id, member);
      else if (ts.isPropertySignature(member) || ts.isGetAccessor(member))
        append(this.#declared, id, { type: member.type });
    }
  }

  /** Whether an interface is declared with no constructor or other value of its name. */
  isTypeOnly(name: string): boolean {
    return this.#bases.has(name) && !this.#values.has(name);
  }

  /** All that an interface extends, mixins too, depth first. */
  ancestors(name: string): string[] {
    return (this.#bases.get(name) ?? []).flatMap((base) => [base, ...this.ancestors(base)]);
  }

  /** The overloads of a global, a static or a constructor. */
  value(id: string): readonly Declared[] {
    return this.#declared.get(id) ?? [];
  }

  /** The overloads of a member of instances, its own or inherited. */
  member(owner: string, name: string): readonly Declared[] {
    const ids = [owner, ...this.ancestors(owner)].map((each) => `${each}.prototype.${name}`);
    return ids.map((id) => this.value(id)).find(({ length }) => length > 0) ?? [];
  }

  /** What a type may be, but for `null` and `undefined`, with aliases and type parameters looked through. */
  alternatives(type: ts.TypeNode | undefined): ts.TypeNode[] {
    if (!type || /^(null|undefined)$/.test(type.getText())) return [];
    if (ts.isUnionTypeNode(type)) return type.types.flatMap((each) => this.alternatives(each));
    if (ts.isIntersectionTypeNode(type)) return this.alternatives(type.types[0]);
    if (!ts.isTypeReferenceNode(type)) return [type];
    const name = type.typeName.getText();
    const signature = ts.findAncestor(type, ts.isFunctionLike);
    const parameter = signature?.typeParameters?.find((each) => each.name.text === name);
    const target = parameter?.constraint ?? this.#aliases.get(name);
    return target ? this.alternatives(target) : [type];
  }

  /** Whether a parameter takes a dictionary with this key. */
  takesKey({ type }: ts.ParameterDeclaration, key: string): boolean {
    return this.alternatives(type).some(
      (each) =>
        ts.isTypeReferenceNode(each) &&
        this.isTypeOnly(each.typeName.getText()) &&
        this.member(each.typeName.getText(), key).length > 0,
    );
  }
}
