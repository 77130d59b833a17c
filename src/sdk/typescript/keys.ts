/** The file in api-changelog that says what each release accepts in declarations. */
export const CHANGELOG_NAME = 'typescript-declarations';

/** How that changelog spells its keys. A global type has its own name: `MapIterator`, `Intl.Segmenter`. */
export const keys = {
  /** A type and a value of one name may differ in age, as those of `Iterator` do. */
  value: (name: string): string => `globalThis.${name}`,
  member: (type: string, name: string): string => `${type}.prototype.${name}`,
  typeArguments: (type: string, count: number): string => `${type}<${count}>`,
  lib: (name: string): string => `lib.${name}`,
  /** Listed if `@types/node` declares the feature too, for the releases that lack it. */
  inNodeTypes: (key: string): string => `@types/node.${key}`,
} as const;
