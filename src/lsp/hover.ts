import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import type { NamedFeature } from '../session/features-at.ts';

/** The hover for some features, in the first of the client's `formats`. A client that names none gets Markdown. */
export function hoverContent(features: readonly NamedFeature[], formats: readonly MarkupKind[] = []): MarkupContent {
  const kind = formats.find((format) => MarkupKind.is(format)) ?? MarkupKind.Markdown;
  const markdown = features.map(hoverText).join('\n\n');
  return { kind, value: kind === MarkupKind.Markdown ? markdown : markdown.replaceAll('`', '') };
}

function hoverText({ feature: { id, data }, sdk, notation, available, probable, floor }: NamedFeature): string {
  const lacking = floor?.promised.minus(available);
  const isLacking = lacking !== undefined && !lacking.isEmpty;
  const releases = available.isEmpty
    ? `in no release of ${sdk}`
    : available.complement().isEmpty
      ? `in every known release of ${sdk}`
      : `${sdk} \`${notation.format(available)}\``;
  const facts = [
    probable && 'Known by its name alone',
    isLacking && `Promised by \`${floor?.range}\`, but missing: \`${notation.format(lacking)}\``,
    data.experimental && `Experimental: \`${data.experimental}\``,
    data.deprecated && `Deprecated: \`${data.deprecated}\``,
    isLacking && data.replacement && `Replacement: ${data.replacement}`,
  ].filter(Boolean);
  return [`\`${id}\`: ${releases}`, facts.map((fact) => `- ${fact}`).join('\n')].filter(Boolean).join('\n\n');
}
