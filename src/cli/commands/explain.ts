import { explainCode } from '../../catalogue/documentation.ts';
import { codes } from '../../catalogue/index.ts';
import { list } from '../../report/style.ts';
import { InputError } from '../../text/input-error.ts';
import { nearestName } from '../../text/nearest.ts';
import { Exit, type Given } from '../command.ts';
import { knownChangelogs } from '../explain/changelogs.ts';
import { describeFeature } from '../explain/describe.ts';
import { findFeature, nearFeatures } from '../explain/find.ts';
import { print } from '../terminal.ts';

export async function run({ operands: [name = ''] }: Given): Promise<Exit> {
  const entry = explainCode(name);
  print(entry === undefined ? await explainFeature(name) : `${entry.trimEnd()}\n`);
  return Exit.passed;
}

async function explainFeature(name: string): Promise<string> {
  const changelogs = await knownChangelogs(process.cwd(), name);
  const found = changelogs.flatMap((changelog) => findFeature(changelog, name) ?? []);
  if (found.length > 0) return found.map(describeFeature).join('\n');

  const code = name.includes('.') ? undefined : nearestName(name, codes);
  const near = [...(code === undefined ? [] : [code]), ...nearFeatures(changelogs, name)];
  const sdks = list(changelogs.map(({ data }) => data.sdk));
  const hint = near.length > 0 ? ` Did you mean ${list(near, 'or')}?` : '';
  throw new InputError({ message: `"${name}" is no diagnostic code, and no feature known for ${sdks}.${hint}` });
}
