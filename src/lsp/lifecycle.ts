import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
} from 'vscode-languageserver/node';

type State = 'new' | 'running' | 'shutDown';

const REFUSALS: Record<State, { code: number; message: string }> = {
  new: { code: ErrorCodes.ServerNotInitialized, message: 'The first request must be "initialize".' },
  running: { code: ErrorCodes.InvalidRequest, message: 'The server is already initialized.' },
  shutDown: { code: ErrorCodes.InvalidRequest, message: 'The server has shut down. Only "exit" may follow.' },
};

/** Before `initialize` and after `shutdown`, refuses each request and drops each notification but `exit`. */
export function enforceLifecycle(writer: MessageWriter): MessageStrategy {
  let state: State = 'new';
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message) && state !== 'running' && message.method !== 'exit') return undefined;
      if (!Message.isRequest(message)) return next(message);
      if (state !== (message.method === 'initialize' ? 'new' : 'running')) {
        const response: ResponseMessage = { jsonrpc: '2.0', id: message.id, error: REFUSALS[state] };
        // It fails only when the editor has gone, which ends the server.
        return writer.write(response).catch(() => {});
      }
      state = message.method === 'shutdown' ? 'shutDown' : 'running';
      return next(message);
    },
  };
}
