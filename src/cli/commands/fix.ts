import { check } from '../../session/result-cache.ts';
import { groupBy } from '../../collections/multimap.ts';
import type { CheckResult } from '../../findings/result.ts';
import { planNarrowings } from '../../fix/narrowing.ts';
import { revise } from '../../fix/revision.ts';
import { writeFiles } from '../../fix/saved-file.ts';
import { withSiblingFloors } from '../../fix/siblings.ts';
import { renderNarrowings } from '../../report/narrowing.ts';
import { printable } from '../../report/printable.ts';
import type { Report } from '../../report/report.ts';
import { InputError } from '../../text/input-error.ts';
import { listOf } from '../../text/list.ts';
import { isTarball, presentationFor, runCheck } from '../checking.ts';
import type { Given } from '../command.ts';
import { deferringSignals } from '../interrupts.ts';
import { printError } from '../terminal.ts';

const CONFLICTS: Readonly<Record<string, string>> = {
  sdk: '--fix narrows the declared range, which --sdk sets aside. Drop one of them.',
  baseline: '--fix declares where all of the code works, which a baseline would hide. Drop one of them.',
};

/** `--fix`. It gives the state of things afterwards, and an `account` of what it did for people to read. */
export async function checkAndFix(given: Given, path: string): Promise<Omit<Report, 'strict'> & { account?: string }> {
  for (const [flag, message] of Object.entries(CONFLICTS)) if (given.has(flag)) throw new InputError({ message });
  if (isTarball(path)) {
    throw new InputError({
      file: path,
      message: '--fix cannot change a tarball. Run it on the folder, and pack again.',
    });
  }

  const before = await runCheck({ check }, given, { path });
  if (before.faults.length > 0) {
    printError('--fix changed nothing, as not everything could be checked.');
    return { result: before };
  }
  if (before.packages.some(({ sdks }) => sdks.some(({ origin }) => origin === 'running'))) {
    throw new InputError({
      file: path,
      message: '--fix has no package.json to change. sdkcheck min prints the range.',
    });
  }

  const counted = [given.has('probable'), given.has('strict')] as const;
  const narrowings = planNarrowings(withSiblingFloors(before, ...counted), ...counted);
  const revisions = revise(before.root, narrowings);
  const dryRun = given.has('dry-run');
  const written = !dryRun && revisions.length > 0;
  if (written) {
    const files = revisions.map(({ saved, text }) => ({ path: saved.path, content: saved.encode(text) }));
    await deferringSignals(() => writeFiles(files));
  }

  const account = renderNarrowings(narrowings, dryRun ? revisions : undefined, presentationFor(given, path, before));
  return {
    result: written ? await runCheck({ check }, given, { path }) : before,
    fix: { written, narrowings },
    account: account + caveatOf(before),
  };
}

/** A range that was worked out without some dependencies may still be too wide. */
function caveatOf({ packages }: CheckResult): string {
  const unchecked = packages.flatMap(({ coverage }) => coverage?.unchecked ?? []);
  const absent = unchecked.filter(({ name }) => name.startsWith('dependencies.'));
  const lines = [...groupBy(absent, ({ reason }) => reason)].map(([reason, items]) => {
    const names = listOf([...new Set(items.map(({ name }) => name.slice('dependencies.'.length)))]);
    return printable(`This leaves out what ${names} may need (${reason}). Run --fix again once that is mended.`);
  });
  return lines.length > 0 ? `\n${lines.join('\n')}\n` : '';
}
