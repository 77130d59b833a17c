import type { Package } from '../project/model.ts';
import type { Finding } from './finding.ts';

/** Applies the configured severities, and drops what is turned off. */
export function withSeverities<Item extends Pick<Finding, 'code' | 'severity'>>(
  { config }: Package,
  items: readonly Item[],
): Item[] {
  return items.flatMap((item) => {
    const severity = config.severity[item.code] ?? item.severity;
    return severity === 'off' ? [] : [{ ...item, severity }];
  });
}
