/** The steps allowed for the result of a function or of a variable, and for each one that it needs in turn. */
const STEPS_BY_LEVEL = [600, 120];
/** Keeps a long chain of definitions or operators from overflowing the stack. */
const DEEPEST = 160;

/**
 * Limits the steps of an evaluation. A guard is a few steps from the use that it protects; without a limit, asking about
 * an ordinary condition would follow its functions and variables through the whole program.
 */
export class Budget {
  #level = 0;
  #stepsLeft = Infinity;
  #depth = 0;
  #guesses = 0;

  /** Results computed while this holds are imprecise, and must not be cached. */
  get isExhausted(): boolean {
    return this.#stepsLeft <= 0;
  }

  /** Takes one step, if there is one left. */
  step<Result>(compute: () => Result, otherwise: Result): Result {
    this.#stepsLeft--;
    return this.nested(compute, otherwise);
  }

  /** Goes one level deeper, if the stack has room. */
  nested<Result>(compute: () => Result, otherwise: Result): Result {
    if (this.#depth > DEEPEST && this.#level > 0) this.#stepsLeft = 0;
    if (this.#stepsLeft <= 0 || this.#depth > DEEPEST) return otherwise;
    this.#depth++;
    try {
      return compute();
    } finally {
      this.#depth--;
    }
  }

  /** Gives up on a computation that takes too many steps, and lets the one around it go on. */
  bounded<Result>(compute: () => Result, otherwise: Result): Result {
    const steps = STEPS_BY_LEVEL[this.#level];
    if (steps === undefined) return compute();
    const outer = this.#stepsLeft;
    const given = Math.min(outer, steps);
    this.#stepsLeft = given;
    this.#level++;
    try {
      const result = compute();
      return this.isExhausted ? otherwise : result;
    } finally {
      this.#level--;
      this.#stepsLeft = outer - (given - this.#stepsLeft);
    }
  }

  /** Runs outside the budget. For a result that is cached, so that the first to ask does not pay for all. */
  uncharged<Result>(compute: () => Result): Result {
    const [level, stepsLeft] = [this.#level, this.#stepsLeft];
    this.#level = 0;
    this.#stepsLeft = Infinity;
    try {
      return compute();
    } finally {
      this.#level = level;
      this.#stepsLeft = stepsLeft;
    }
  }

  /** Records that a cycle was cut: a value was needed while it was being computed, and was taken to be unknown. */
  noteGuess(): void {
    this.#guesses++;
  }

  /** Returns a test of whether results computed from now on may be cached: they must not rest on a cycle still open. */
  watchForGuesses(): () => boolean {
    const before = this.#guesses;
    return () => !this.isExhausted && (this.#guesses === before || this.#depth === 0);
  }
}
