/** Why something could not be checked. */
export interface Fault {
  /** The cause, and the way out where there is one. It does not repeat the file. */
  message: string;
  file?: string;
  line?: number;
  column?: number;
}

/** A fault in what the user gave. Front ends print it with no stack trace, and exit with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly fault: Fault;

  /** A custom rule may have another copy of this class than the command line. */
  static override [Symbol.hasInstance](value: unknown): value is InputError {
    return value instanceof Error && value.name === 'InputError' && 'fault' in value;
  }

  constructor(fault: Fault) {
    super(formatFault(fault));
    this.fault = fault;
  }
}

export function formatFault({ message, file, line, column }: Fault): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return place ? `${place}: ${message}` : message;
}
