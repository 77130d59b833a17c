import type * as ast from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { is, isClass, K } from '../../analysis/syntax/kinds.ts';
import { keyOf, stringOf } from '../../analysis/syntax/nodes.ts';
import type { Changelog, Feature } from '../../sdk/changelog.ts';
import { keys } from '../../sdk/typescript/keys.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { DeclarationFile } from '../declaration-file.ts';
import { isInAugmentation, isLocal, stepsOf, type Meaning } from './scopes.ts';
import type { Use } from './use.ts';

/** The uses of the compiler's own libraries that some release lacks: types, values, their members, and `lib` names. */
export function globalUses(file: DeclarationFile, changelog: Changelog): Use[] {
  const finder = new Finder(file, changelog);
  for (const node of file.ofKind<ast.TypeReferenceNode>(K.TypeReference)) finder.type(node.typeName, node);
  for (const { exprName } of file.ofKind<ast.TypeQueryNode>(K.TypeQuery)) finder.value(exprName);
  for (const { expression } of file.ofKind<ast.ComputedPropertyName>(K.ComputedPropertyName)) finder.value(expression);
  for (const node of file.ofKind<ast.ExpressionWithTypeArguments>(K.ExpressionWithTypeArguments)) {
    const clause = node.parent;
    if (!is(clause, K.HeritageClause) || (clause.token === K.ExtendsKeyword && isClass(clause.parent)))
      finder.base(node);
    else finder.type(node.expression, node);
  }
  for (const { objectType, indexType } of file.ofKind<ast.IndexedAccessTypeNode>(K.IndexedAccessType))
    finder.members(objectType, indexType);

  for (const { fileName, pos, end } of file.root.libReferenceDirectives) {
    const feature = changelog.get(keys.lib(fileName.toLowerCase()));
    if (feature) finder.uses.push({ feature, span: { start: pos, end }, title: `The library ${fileName}` });
  }
  return finder.uses;
}

type Generic = Node & { typeArguments?: readonly Node[] };

/** A name that may be global, without a leading `globalThis`. */
interface Path {
  steps: Node[];
  /** Resolving scopes is the dear part, so this is asked last. */
  isGlobal(): boolean;
}

class Finder {
  readonly uses: Use[] = [];
  readonly #file: DeclarationFile;
  readonly #changelog: Changelog;

  constructor(file: DeclarationFile, changelog: Changelog) {
    this.#file = file;
    this.#changelog = changelog;
  }

  /** `MapIterator<T>`, `Intl.Segmenter`. */
  type(name: Node, reference: Generic): void {
    const path = pathOf(name, 'type');
    const feature = this.#typeAt(path);
    if (!feature) return;
    // The module that is augmented may export a type of that name.
    if (isDated(feature) && !isInAugmentation(name))
      this.#add(path, name, { feature, title: `The type ${feature.id}`, global: feature.id });
    this.#typeArguments(path, feature, reference);
    const [object, picked] = feature.id === 'Pick' ? [...(reference.typeArguments ?? [])] : [];
    if (object && picked && path.isGlobal()) this.members(object, picked);
  }

  /** `typeof structuredClone`, `[Symbol.dispose]`. */
  value(name: Node): void {
    const path = pathOf(name, 'value');
    let owner: Feature | undefined;
    for (const [index, step] of path.steps.entries()) {
      const key = keyOf(step) ?? '';
      const feature = this.#partOf(owner, key);
      if (!feature) return;
      const title = path.steps
        .slice(0, index + 1)
        .map(keyOf)
        .join('.');
      this.#add(path, step, {
        feature,
        owner,
        title: owner ? title : `The global ${title}`,
        global: globalName(feature),
      });
      owner = feature;
    }
  }

  /** `class Bytes extends Uint8Array<ArrayBuffer>`. */
  base(node: ast.ExpressionWithTypeArguments): void {
    this.value(node.expression);
    const path = pathOf(node.expression, 'value');
    const feature = this.#typeAt(path);
    // The constructor may have defaults that the interface has not.
    if (feature && node.typeArguments) this.#typeArguments(path, feature, node);
  }

  /** `Document['startViewTransition']`, `Pick<RequestInit, 'priority' | 'body'>`. */
  members(object: Node, index: Node): void {
    const inner = withoutParentheses(object);
    const { typeName, exprName } = inner as { typeName?: Node; exprName?: Node };
    const name = typeName ?? exprName;
    if (!name) return;
    const path = pathOf(name, typeName ? 'type' : 'value');
    let owner = typeName && this.#typeAt(path);
    for (const step of exprName ? path.steps : []) {
      owner = this.#partOf(owner, keyOf(step) ?? '');
      if (!owner) return;
    }
    if (typeName && !owner) return;
    for (const literal of index.kind === K.UnionType ? (index as ast.UnionTypeNode).types : [index]) {
      const key = stringOf((literal as { literal?: Node }).literal);
      const feature = key === undefined ? undefined : this.#partOf(owner, key);
      if (!feature || !isDated(feature) || this.#isProbed(object, key as string)) continue;
      const title = `${this.#file.textOf(object).replace(/\s*<[^]*/, '')}['${key}']`;
      this.#add(path, literal, { feature, owner, title, global: globalName(feature) });
    }
  }

  #typeAt({ steps }: Path): Feature | undefined {
    const feature = this.#changelog.get(steps.map(keyOf).join('.'));
    return feature?.data.kind === 'interface' ? feature : undefined;
  }

  #typeArguments(path: Path, owner: Feature, reference: Generic): void {
    const count = reference.typeArguments?.length ?? 0;
    const feature = this.#changelog.get(keys.typeArguments(owner.id, count));
    const title = `${owner.id} with ${count === 0 ? 'no' : count} type argument${count === 1 ? '' : 's'}`;
    if (feature) this.#add(path, reference, { feature, owner, title });
  }

  /** A member of a type or a value. With no owner, a global value. */
  #partOf(owner: Feature | undefined, name: string): Feature | undefined {
    const changelog = this.#changelog;
    if (!owner) return changelog.get(keys.value(name));
    if (owner.data.kind === 'interface') return changelog.instanceMember(owner, name);
    return name === 'prototype' ? changelog.get(owner.id.slice(keys.value('').length)) : changelog.member(owner, name);
  }

  /** Whether a member is read only after a test for it: `T extends { a: any } ? T['a'] : never`. A test by `keyof` does not help. */
  #isProbed(object: Node, name: string): boolean {
    const textOf = (type: Node): string => this.#file.textOf(withoutParentheses(type));
    for (let child = object; child.parent; child = child.parent) {
      if (child.parent.kind !== K.ConditionalType) continue;
      const { checkType, extendsType, trueType } = child.parent as ast.ConditionalTypeNode;
      if (child !== trueType || textOf(checkType) !== textOf(object)) continue;
      if (
        textOf(extendsType)
          .split(/[^\w$-]+/)
          .includes(name)
      )
        return true;
    }
    return false;
  }

  #add(path: Path, node: Node, use: Omit<Use, 'span'>): void {
    if (isDated(use.feature) && path.isGlobal()) this.uses.push({ ...use, span: this.#file.spanOf(node) });
  }
}

const isDated = ({ available }: Feature): boolean => available !== ReleaseSet.all;

function globalName({ id, name }: Feature): string {
  return id.includes('.prototype.') ? `.${name}` : id;
}

function pathOf(name: Node, meaning: Meaning): Path {
  const steps = stepsOf(name);
  const head = keyOf(steps[0]) ?? '';
  if (head === 'globalThis') return { steps: steps.slice(1), isGlobal: () => true };
  const headMeaning = meaning === 'type' && steps.length > 1 ? 'namespace' : meaning;
  return { steps, isGlobal: () => !isLocal(head, headMeaning, name) };
}

function withoutParentheses(type: Node): Node {
  return type.kind === K.ParenthesizedType ? withoutParentheses((type as ast.ParenthesizedTypeNode).type) : type;
}
