import type { API } from 'typescript/sync';

/** The parts of the client's channel that are used here. The exact pin on `typescript` keeps this true. */
interface Channel {
  requestBytesSync(method: string, payload: string | Uint8Array): Buffer;
  readExact(length: number): Buffer;
  readExactInto(buffer: Buffer, length: number): void;
  getMethodBuf(method: string): Buffer;
  writeTuple(type: number, method: Buffer, payload: string | Uint8Array): void;
}

const REQUEST = 1;

/**
 * Lets the compiler work while this process does. The client's API waits for each answer, but the compiler reads requests
 * in order, so one can be sent early. When the client then makes that very request, it only collects the answer.
 */
export class Pipeline {
  readonly #channel: Channel;
  readonly #request: Channel['requestBytesSync'];
  /** Sent and not yet answered, oldest first. */
  readonly #pending: { method: string; key: string }[] = [];
  readonly #answers = new Map<string, () => Buffer>();

  constructor(api: API) {
    this.#channel = (api as unknown as { client: { channel: Channel } }).client.channel;
    this.#request = this.#channel.requestBytesSync.bind(this.#channel);
    // A tree ends with its table of integers, which can be read in place if that end is aligned.
    this.#channel.readExact = (length) => {
      const padding = -length & 3;
      const buffer = Buffer.allocUnsafeSlow(padding + length).subarray(padding);
      this.#channel.readExactInto(buffer, length);
      return buffer;
    };
    this.#channel.requestBytesSync = (method, payload) => {
      if (this.#pending.length === 0 && this.#answers.size === 0) return this.#request(method, payload);
      const key = `${method} ${typeof payload === 'string' ? payload : Buffer.from(payload).toString()}`;
      while (!this.#answers.has(key) && this.#pending.length > 0) this.#collect();
      const answer = this.#answers.get(key);
      this.#answers.delete(key);
      return answer ? answer() : this.#request(method, payload);
    };
  }

  /**
   * Sends the first request of a method of the client, given as its `gen` form. The bytes of unanswered requests must fit
   * in the pipe, or each side would wait for the other to read.
   */
  sendAhead(call: Iterator<unknown>): void {
    const { done, value } = call.next();
    if (done) return;
    const { method, params } = value as { method: string; params: unknown };
    const payload = JSON.stringify(params);
    this.#channel.writeTuple(REQUEST, this.#channel.getMethodBuf(method), payload);
    this.#pending.push({ method, key: `${method} ${payload}` });
  }

  #collect(): void {
    const { method, key } = this.#pending.shift() as { method: string; key: string };
    const { writeTuple } = this.#channel;
    this.#channel.writeTuple = () => undefined;
    try {
      const bytes = this.#request(method, '');
      this.#answers.set(key, () => bytes);
    } catch (error) {
      this.#answers.set(key, () => {
        throw error;
      });
    } finally {
      this.#channel.writeTuple = writeTuple;
    }
  }
}
