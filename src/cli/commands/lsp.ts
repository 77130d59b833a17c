import { serve } from '../../lsp/server.ts';
import { Exit } from '../command.ts';
import { ownVersion } from '../../project/own-version.ts';

/** The server keeps the process alive, and ends it with the status that the protocol asks for. */
export function run(): Exit {
  serve(ownVersion());
  return Exit.passed;
}
