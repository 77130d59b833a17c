import { ModifierFlags, type ClassLikeDeclaration, type PropertyDeclaration } from 'typescript/ast';
import {
  SyntaxKind as K,
  type FileContext,
  type Node,
  type Rule,
  type RuleFile,
  type Span,
} from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

const { ES2015, ES2022, ESNext } = ScriptTarget;

export const classSyntax: readonly Rule[] = [
  classRule('class', false),
  classRule('strictClass', true),
  syntaxRule('classField', {
    keptFrom: ES2022,
    appliesTo: definesFields,
    find: { PropertyDeclaration: (node) => isPublicField(node) && !has(node, ModifierFlags.Static) && node.name },
  }),
  syntaxRule('staticClassField', {
    keptFrom: ES2022,
    appliesTo: definesFields,
    find: { PropertyDeclaration: (node) => isPublicField(node) && has(node, ModifierFlags.Static) && node.name },
  }),
  syntaxRule('privateField', { keptFrom: ES2022, find: { PropertyDeclaration: privateName } }),
  syntaxRule('privateMethod', {
    keptFrom: ES2022,
    find: { MethodDeclaration: privateName, GetAccessor: privateName, SetAccessor: privateName },
  }),
  syntaxRule('privateIn', {
    keptFrom: ES2022,
    find: {
      InKeyword: ({ parent }) => {
        const { left } = parent as Node & { left?: Node };
        return left?.kind === K.PrivateIdentifier && left;
      },
    },
  }),
  syntaxRule('staticBlock', {
    keptFrom: ES2022,
    find: { ClassStaticBlockDeclaration: (node, context) => startOf(node, 'static'.length, context) },
  }),
  syntaxRule('decorators', {
    keptFrom: ESNext,
    appliesTo: ({ build }) => !build?.options.experimentalDecorators,
    find: { Decorator: (node) => node, AccessorKeyword: (node) => node },
  }),
];

/** Classes came to strict code first. */
function classRule(name: string, strict: boolean): Rule {
  const keyword = (node: ClassLikeDeclaration, context: FileContext): Span | false => {
    const start = context.file.text.indexOf('class', node.modifiers?.end ?? context.span(node).start);
    return context.isStrict(node) === strict && { start, end: start + 'class'.length };
  };
  return syntaxRule(name, { keptFrom: ES2015, find: { ClassDeclaration: keyword, ClassExpression: keyword } });
}

function definesFields({ build }: RuleFile): boolean {
  return build?.options.useDefineForClassFields !== false;
}

function isPublicField(node: PropertyDeclaration): boolean {
  return node.name.kind !== K.PrivateIdentifier && !has(node, ModifierFlags.Abstract | ModifierFlags.Ambient);
}

function has(node: PropertyDeclaration, flags: ModifierFlags): boolean {
  return (node.modifierFlags & flags) !== 0;
}

function privateName({ name }: { name: Node }): Node | false {
  return name.kind === K.PrivateIdentifier && name;
}
