import { posix } from 'node:path';
import { cached } from '../../collections/cached.ts';
import type { CodeFile, Layout } from '../../modules/layout/model.ts';
import { isInside } from '../../text/paths.ts';
import { isAbsolute, pathsOf, WILDCARD } from './path-expressions.ts';
import { pathsReadIn } from './path-uses.ts';
import type { Source } from './source.ts';

/** The files that a partly computed path may lead to. A folder that the path spells out counts whatever its name. */
export function filesMatching(pattern: string, from: CodeFile, layout: Layout): CodeFile[] {
  const [head = ''] = pattern.split(WILDCARD);
  if (!isAbsolute(head) && !head.startsWith('.')) return [];
  const start = posix.join(isAbsolute(head) ? '' : posix.dirname(from.path), `${head}_`).slice(0, -1);
  return [...layout.files.values()].filter(({ path, exclusion, build }) => {
    if (!path.startsWith(start) || path === from.path) return false;
    if (exclusion?.folder !== undefined) return start.startsWith(`${exclusion.folder}/`);
    return (
      exclusion === undefined || (build !== undefined && from.build !== undefined && exclusion.evidence === 'manifest')
    );
  });
}

const readBy = cached(({ tree, file }: Source) => pathsReadIn(tree).flatMap((path) => pathsOf(path, file.path)));

/** The package's files that a source reads or copies as text. */
export function textsReadBy(source: Source, layout: Layout): string[] {
  const { file } = source;
  return readBy(source)
    .filter(isAbsolute)
    .flatMap((path) => {
      const whole = posix.normalize(path).replace(/\/$/, '');
      if (layout.files.has(whole)) return [whole];
      const folder = whole.includes(WILDCARD) ? posix.dirname(`${whole.split(WILDCARD)[0]}_`) : whole;
      // A folder that holds the reader itself says nothing of the other files in it.
      return isInside(folder, file.path) ? [] : [...layout.files.keys()].filter((each) => isInside(folder, each));
    });
}
