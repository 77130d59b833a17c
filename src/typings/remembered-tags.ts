import type { Compiler } from '../compiler/compiler.ts';
import type { Disk } from '../project/index.ts';
import type { InstalledTypings } from './installed-typings.ts';
import { readTags, type Interest } from './read-tags.ts';
import type { Surface } from './surface.ts';

interface Remembered {
  digest: string;
  specifiers: readonly string[];
  /** The names that were passed over because the code did not have them. */
  skipped: ReadonlySet<string>;
  surface: Surface;
}

const sessions = new WeakMap<Compiler, Map<string, Remembered>>();

/** An editor checks at every keystroke. The tags are read again only when they change, or the code asks for more. */
export function rememberedTags(typings: InstalledTypings, interest: Interest, compiler: Compiler, disk: Disk): Surface {
  const session = sessions.get(compiler) ?? new Map<string, Remembered>();
  const key = `${typings.module} ${typings.file ?? typings.directory}`;
  const last = session.get(key);
  const isEnough =
    last?.digest === typings.digest &&
    interest.specifiers.every((specifier) => last.specifiers.includes(specifier)) &&
    ![...last.skipped].some(interest.mentions);
  if (isEnough) return last.surface;

  const skipped = new Set<string>();
  const mentions = (name: string): boolean => {
    const isMentioned = interest.mentions(name);
    if (!isMentioned) skipped.add(name);
    return isMentioned;
  };
  const surface = readTags(typings, { ...interest, mentions }, compiler, disk);
  sessions.set(
    compiler,
    session.set(key, { digest: typings.digest, specifiers: interest.specifiers, skipped, surface }),
  );
  return surface;
}
