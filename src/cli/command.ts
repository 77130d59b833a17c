export const Exit = { passed: 0, failed: 1, unchecked: 2 } as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

/** A row of the command table. Parsing and help both come from it. */
export interface Command {
  name: string;
  summary: string;
  /** As help shows them: `[path]`. */
  operands: string;
  /** The fewest and the most operands. */
  arity: readonly [number, number];
  /** What follows `--` is a command line of its own, not operands. */
  takesCommand?: boolean;
  /** A paragraph for its help. */
  details?: string;
  flags: Readonly<Record<string, Flag>>;
  load(): Promise<{ run(given: Given): Promise<Exit> | Exit }>;
}

export interface Flag {
  summary: string;
  /** What help calls its value, or the values to choose from. A switch has none. */
  value?: string | readonly string[];
  short?: string;
  /** A flag that this one means nothing without, or several of which any will do. */
  needs?: string | readonly string[];
}

/** What the command line gave to a command. */
export interface Given {
  operands: readonly string[];
  /** What follows `--`, where the command takes that. */
  rest: readonly string[];
  has(flag: string): boolean;
  /** The last value of a flag. */
  value(flag: string): string | undefined;
  values(flag: string): readonly string[];
}
