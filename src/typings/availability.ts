import { skipTrivia, type Node, type SourceFile } from 'typescript/ast';
import { K } from '../analysis/syntax/kinds.ts';
import { keyOf, nameOf } from '../analysis/syntax/nodes.ts';
import { cached } from '../collections/cached.ts';
import { ReleaseSet } from '../versions/index.ts';
import { docCommentsIn, readDocComment, type DocTags } from './doc-comment.ts';

/** The releases that the text of a `@since` tag stands for, if it names a version of the SDK. */
export type SinceReader = (text: string) => ReleaseSet | undefined;

/** The releases that have a declaration: it is as new as the newest of itself and what it stands in. */
export function availabilityOf(declaration: Node, since: SinceReader): ReleaseSet {
  if (declaration.kind === K.SourceFile) return ownSince(headerOf(declaration as SourceFile), since);
  let releases = ReleaseSet.all;
  for (let node = declaration; node.parent; node = node.parent) {
    releases = releases.intersect(ownSince(docOf(node), since));
    const noted = node.kind === K.Parameter && docOf(node.parent)?.parameters.get(keyOf(nameOf(node)) ?? '');
    if (noted) releases = releases.intersect(since(noted) ?? ReleaseSet.all);
  }
  return releases;
}

function ownSince(doc: DocTags | undefined, since: SinceReader): ReleaseSet {
  // Later tags mostly tell of changes to what was there.
  const dated = doc?.tags.get('since')?.flatMap((text) => since(text) ?? []) ?? [];
  return dated.length > 0 ? dated.reduce((a, b) => a.union(b)) : ReleaseSet.all;
}

export const STATUSES = ['deprecated', 'experimental'] as const;
export type Status = (typeof STATUSES)[number];

/** The text of a tag on the declaration itself. */
export function tagOn(declaration: Node, tag: string): string | undefined {
  if (declaration.kind === K.SourceFile) return headerOf(declaration as SourceFile)?.tags.get(tag)?.[0];
  const isListed = declaration.kind === K.VariableDeclaration || declaration.kind === K.ExportSpecifier;
  const doc = docOf(declaration) ?? (isListed ? docOf(declaration.parent.parent) : undefined);
  return doc?.tags.get(tag)?.[0];
}

export const docOf: (node: Node) => DocTags | undefined = cached((node: Node) => {
  const file = node.getSourceFile();
  const comments = commentsBefore(file, node.pos);
  const last = node.pos === 0 && comments.length === 1 && headerOf(file) ? undefined : comments.at(-1);
  return last?.text.includes('@') ? readDocComment(last.text) : undefined;
});

const ABOUT_FILE = /@(module|packageDocumentation|file|fileoverview)\b/;

/** The comment that opens a file, unless it belongs to the first declaration. */
const headerOf = cached((file: SourceFile): DocTags | undefined => {
  const comments = commentsBefore(file, 0);
  const header = comments.find(({ text }) => ABOUT_FILE.test(text)) ?? comments[0];
  if (!header) return undefined;
  const isApart =
    ABOUT_FILE.test(header.text) ||
    comments.length > 1 ||
    file.statements[0]?.kind === K.ImportDeclaration ||
    /^[ \t\r]*\n\s*\n/.test(file.text.slice(header.end, header.end + 80));
  return isApart ? readDocComment(header.text) : undefined;
});

function commentsBefore({ text }: SourceFile, position: number): ReturnType<typeof docCommentsIn> {
  const trivia = text.slice(position, skipTrivia(text, position));
  return trivia.includes('/**') ? docCommentsIn(trivia) : [];
}
