import type { API } from 'typescript/sync';

/** The parts of the client's channel that are used here. The exact pin on `typescript` keeps this true. */
interface Channel {
  requestBytesSync(method: string, payload: string): Buffer;
  readExact(length: number): Buffer;
  readExactInto(buffer: Buffer, length: number): void;
  getMethodBuf(method: string): Buffer;
  writeTuple(type: number, method: Buffer, payload: string): void;
  writeAllBuf(data: Uint8Array, length?: number): void;
}

/** A request as the client would send it. */
export interface Request {
  method: string;
  params: object;
}

const REQUEST = 1;

/** Unanswered requests must fit in the smallest buffer of a pipe, or each side would wait for the other to read. */
const MOST_BYTES_AHEAD = 4096;

/** The first request of a method of the client, given as its `gen` form. */
export function requestOf(call: Iterator<unknown>): Request {
  return call.next().value as Request;
}

/**
 * Lets the compiler work while this process does. The client's API waits for each answer, but the compiler reads requests
 * in order, so they can be sent early.
 */
export class Pipeline {
  readonly #channel: Channel;

  constructor(api: API) {
    const channel = (this.#channel = (api as unknown as { client: { channel: Channel } }).client.channel);
    // A tree ends with its table of integers, which can be read in place if that end is aligned.
    channel.readExact = (length) => {
      const padding = -length & 3;
      const buffer = Buffer.allocUnsafeSlow(padding + length).subarray(padding);
      channel.readExactInto(buffer, length);
      return buffer;
    };
  }

  /** Runs `meanwhile`, which must ask nothing of the compiler, while that answers the first request of `call`. */
  overlap<Result>(call: () => Result, meanwhile: () => void): Result {
    const channel = this.#channel;
    const { writeTuple } = channel;
    channel.writeTuple = (...tuple) => {
      (channel.writeTuple = writeTuple).apply(channel, tuple);
      meanwhile();
    };
    try {
      return call();
    } finally {
      channel.writeTuple = writeTuple;
    }
  }

  /** The answers to requests, in order. Nothing else may be asked of the compiler until the last has been taken. */
  *answers(requests: readonly Request[]): Generator<Buffer | Error> {
    const encoded = this.#encode(requests);
    let [taken, sent, bytesAhead] = [0, 0, 0];
    try {
      while (taken < requests.length) {
        // Several at a time, as each write wakes the compiler.
        const first = sent;
        const limit = bytesAhead < MOST_BYTES_AHEAD / 2 ? MOST_BYTES_AHEAD : 0;
        for (
          let next = encoded[sent];
          next && (sent === taken || bytesAhead + next.length <= limit);
          next = encoded[++sent]
        )
          bytesAhead += next.length;
        if (sent > first) this.#channel.writeAllBuf(Buffer.concat(encoded.slice(first, sent)));
        bytesAhead -= (encoded[taken] as Buffer).length;
        yield this.#receive(requests[taken++] as Request);
      }
    } finally {
      // An answer that is left in the pipe would be taken for that of the next request.
      while (taken < sent) this.#receive(requests[taken++] as Request);
    }
  }

  #encode(requests: readonly Request[]): Buffer[] {
    const channel = this.#channel;
    const parts: Buffer[] = [];
    const recorder = Object.create(channel, {
      writeAllBuf: { value: (data: Buffer, length?: number) => parts.push(data.subarray(0, length)) },
    }) as Channel;
    return requests.map(({ method, params }) => {
      recorder.writeTuple(REQUEST, channel.getMethodBuf(method), JSON.stringify(params));
      return Buffer.concat(parts.splice(0));
    });
  }

  #receive({ method }: Request): Buffer | Error {
    const channel = this.#channel;
    const { writeTuple } = channel;
    channel.writeTuple = () => undefined;
    try {
      return channel.requestBytesSync(method, '');
    } catch (error) {
      return error as Error;
    } finally {
      channel.writeTuple = writeTuple;
    }
  }
}
