import { serve } from '../../lsp/server.ts';
import { Exit, type Given } from '../command.ts';
import { ownVersion } from '../../project/own-version.ts';

/** The server keeps the process alive, and ends it with the status that the protocol asks for. */
export function run(given: Given): Exit {
  serve(ownVersion(), { customRules: !given.has('no-custom-rules') });
  return Exit.passed;
}
