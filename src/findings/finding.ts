import type { MessageName } from '../catalogue/index.ts';
import type { Severity } from '../project/index.ts';
import type { CodeEdit } from '../rule/index.ts';
import type { Span } from '../text/lines.ts';
import type { ReleaseSet } from '../versions/index.ts';
import type { Consequence } from './impact.ts';

/** What a rule reported, before source maps, suppression and wording. */
export interface Finding {
  code: string;
  severity: Severity;
  /** Absolute. */
  file: string;
  span: Span;
  sdk?: string;
  feature?: string;
  priority?: number;
  consequence?: Consequence;
  /** The package may well work for its users in spite of it, so by default it does not move a proposed range. */
  isOptional?: boolean;
  edit?: CodeEdit;
  /** The name that spells the feature, where a rule has told it. */
  origin?: { file: string; span: Span };
  rewrites?: OfferedRewrite[];
  /** Why the feature's recipe does not apply here. */
  notRewritten?: string;
  /** Where it was found, if it has been moved to a source file since. */
  generated?: { file: string; span: Span };
  /** It is not shown, as another finding covers it, but it still counts for the range to declare. */
  hidden?: boolean;
  /** The places of the findings that were folded into it. */
  others?: { file: string; span: Span }[];
  /** Places that explain it, such as the line of a dependency that fails. */
  related?: { file: string; span: Span; message: string }[];
  detail: { message: string } | Shortfall;
}

/** Edits that mend a finding and keep the floor. */
export interface OfferedRewrite {
  title: string;
  edits: (Span & { file: string; newText: string })[];
  assumesBuiltIn?: boolean;
}

/** The promised releases that reach a use and lack its feature. */
export interface Shortfall {
  name: MessageName;
  parameters: Readonly<Record<string, string | undefined>>;
  title: string;
  available: ReleaseSet;
  failing: ReleaseSet;
  witness: string;
  replacement?: string;
  /** The promise that the file is held to, which is not the package's if `isLocal`. */
  floor: { range: string; promised: ReleaseSet; fixed?: ReleaseSet; isLocal: boolean };
  containers: readonly string[];
}

export function shortfallOf({ detail }: Finding): Shortfall | undefined {
  return 'failing' in detail ? detail : undefined;
}
