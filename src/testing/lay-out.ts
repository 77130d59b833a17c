import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { normalizePath } from '../text/paths.ts';
import type { TestProject } from './front-ends/front-end.ts';

/** Writes the files to a temporary folder, which lasts as long as `use` runs. */
export async function withProject<Result>(
  files: ReadonlyMap<string, string>,
  use: (project: TestProject) => Promise<Result>,
): Promise<Result> {
  const root = normalizePath(mkdtempSync(join(tmpdir(), 'sdkcheck-test-')));
  const remove = (): void => rmSync(root, { recursive: true, force: true, maxRetries: 3 });
  // `finally` does not run when the process is made to exit.
  process.once('exit', remove);
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return await use({ root, files, inPlace: false });
  } finally {
    process.off('exit', remove);
    remove();
  }
}
