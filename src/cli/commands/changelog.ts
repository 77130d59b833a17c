import { relative } from 'node:path';
import { deriveChangelog } from '../../derive/index.ts';
import { printable } from '../../report/printable.ts';
import { count } from '../../report/style.ts';
import { Exit, type Given } from '../command.ts';
import { progressLine } from '../progress.ts';
import { print } from '../terminal.ts';

export async function run(given: Given): Promise<Exit> {
  const [name = '', ...folders] = given.operands;
  const cwd = process.cwd();
  const line = progressLine();
  const { file, releases, features } = await deriveChangelog({
    name,
    cwd,
    from: given.value('from'),
    output: given.value('output'),
    folders: folders.length > 0 ? folders : undefined,
    onProgress: line.show,
  }).finally(line.clear);
  const span = `${count(releases.length, 'release')}, ${releases[0]} to ${releases.at(-1)}`;
  print(`${printable(`Wrote ${relative(cwd, file)}: ${count(features, 'feature')} in ${span}.`)}\n`);
  return Exit.passed;
}
