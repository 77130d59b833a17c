import { createSession } from '../../session/index.ts';
import { planRewrites } from '../../fix/rewriting.ts';
import { openFile, writeFiles } from '../../fix/saved-file.ts';
import type { Report } from '../../report/report.ts';
import { renderRewriting } from '../../report/rewriting.ts';
import { InputError } from '../../text/input-error.ts';
import { sdkRanges } from '../sdk-flag.ts';
import { isTarball, presentationFor, runCheck } from '../checking.ts';
import type { Given } from '../command.ts';
import { deferringSignals } from '../interrupts.ts';

const CONFLICTS: Readonly<Record<string, string>> = {
  fix: '--rewrite keeps the range and --fix narrows it. Run --rewrite first, and --fix for what is left.',
  baseline: '--rewrite mends every finding that it can, also those that a baseline hides. Drop one of them.',
};

/** `--rewrite`. It gives the state of things afterwards, and an `account` of what it did for people to read. */
export async function checkAndRewrite(
  given: Given,
  path: string,
): Promise<Omit<Report, 'strict'> & { account: string }> {
  for (const [flag, message] of Object.entries(CONFLICTS)) if (given.has(flag)) throw new InputError({ message });
  if (isTarball(path))
    throw new InputError({
      file: path,
      message: '--rewrite cannot change a tarball. Run it on the folder, and pack again.',
    });

  const session = createSession();
  const { before, after, revisions, ...rewriting } = await planRewrites(
    (overlay) => runCheck(session, given, { path, sdk: sdkRanges(given), overlay }),
    given.has('probable'),
  ).finally(() => session.close());

  const dryRun = given.has('dry-run');
  const written = !dryRun && revisions.length > 0;
  if (written) {
    const changed = revisions.find(({ saved }) => openFile(saved.path).text !== saved.text);
    if (changed)
      throw new InputError({ file: changed.saved.path, message: 'It changed during the check. Run --rewrite again.' });
    const files = revisions.map(({ saved, text }) => ({ path: saved.path, content: saved.encode(text) }));
    await deferringSignals(() => writeFiles(files));
  }
  const account = renderRewriting(rewriting, dryRun ? revisions : undefined, presentationFor(given, path, before));
  return { result: written ? after : before, rewrite: { written, ...rewriting }, account };
}
