import { findMinimums } from '../../fix/minimum.ts';
import { renderMinimums } from '../../report/minimum.ts';
import { printableJson } from '../../report/printable.ts';
import { createSession } from '../../session/index.ts';
import { presentationFor, printFaults, runCheck } from '../checking.ts';
import { Exit, type Given } from '../command.ts';
import { print } from '../terminal.ts';

export async function run(given: Given): Promise<Exit> {
  const path = given.operands[0] ?? '.';
  const session = createSession();
  try {
    const declared = await runCheck(session, given, { path });
    const checked = declared.packages.flatMap(({ sdks }) => sdks).filter(({ unchecked }) => unchecked === undefined);
    const promised = checked.filter(({ origin }) => origin !== 'missing');
    const open = await runCheck(session, given, {
      path,
      sdk: Object.fromEntries(promised.map(({ sdk }) => [sdk, '*'])),
    });

    const packages = findMinimums(declared, open, given.has('probable'), given.has('strict'));
    const presentation = presentationFor(given, path, declared);
    // Older releases may load files that the promised ones do not.
    const { faults } = open;
    if (given.value('format') === 'json') print(printableJson({ version: 1, packages, faults }));
    else print(renderMinimums(packages, presentation));
    printFaults(open, presentation.outside ?? presentation.folder);
    return faults.length > 0 ? Exit.unchecked : Exit.passed;
  } finally {
    session.close();
  }
}
