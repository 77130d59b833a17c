// The codes, messages and documentation of diagnostics, generated from rules/messages.yaml.
// It knows nothing of how a diagnostic is found.
import { messages, type MessageName, type MessageParameters } from './messages.generated.ts';
import { fillTemplate } from './template.ts';

export type { Message } from './message.ts';
export { codes, messages, type MessageName, type MessageParameters } from './messages.generated.ts';

/** The problem, then the way out. */
export function formatMessage<Name extends MessageName>(name: Name, parameters: MessageParameters[Name]): string {
  const { problem, correction } = messages[name];
  return fillTemplate(`${problem} ${correction}`, parameters);
}
