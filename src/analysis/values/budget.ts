// A guard is a few steps from the use that it protects. Without a bound, asking about an ordinary condition would
// follow its functions and variables through the whole program.

/** The steps allowed for the result of a function or of a variable, and for each one that it needs in turn. */
const BUDGETS = [600, 120];
/** Keeps a long chain of definitions or operators off the end of the stack. */
const DEEPEST = 160;

let level = 0;
let stepsLeft = Infinity;
let depth = 0;
let guesses = 0;

/** What is worked out while this holds is vague, and must not be kept. */
export function isExhausted(): boolean {
  return stepsLeft <= 0;
}

/** Takes one step, if there is one left. */
export function step<Result>(compute: () => Result, otherwise: Result): Result {
  stepsLeft--;
  return nested(compute, otherwise);
}

/** Goes one level deeper, if the stack has room. */
export function nested<Result>(compute: () => Result, otherwise: Result): Result {
  if (depth > DEEPEST && level > 0) stepsLeft = 0;
  if (stepsLeft <= 0 || depth > DEEPEST) return otherwise;
  depth++;
  try {
    return compute();
  } finally {
    depth--;
  }
}

/** Gives up on a computation that takes too many steps, and lets the one around it go on. */
export function bounded<Result>(compute: () => Result, otherwise: Result): Result {
  const budget = BUDGETS[level];
  if (budget === undefined) return compute();
  const outer = stepsLeft;
  const given = Math.min(outer, budget);
  stepsLeft = given;
  level++;
  try {
    const result = compute();
    return isExhausted() ? otherwise : result;
  } finally {
    level--;
    stepsLeft = outer - (given - stepsLeft);
  }
}

/** For what is worked out once and serves every later question, so that the first to ask does not pay for all. */
export function uncharged<Result>(compute: () => Result): Result {
  const outer = { level, stepsLeft };
  level = 0;
  stepsLeft = Infinity;
  try {
    return compute();
  } finally {
    ({ level, stepsLeft } = outer);
  }
}

/** Notes that something was needed while it was still being worked out, and was taken to be anything. */
export function noteGuess(): void {
  guesses++;
}

/** Gives a test of whether what is worked out from now on may be kept: it must not rest on a guess that is still open. */
export function watchForGuesses(): () => boolean {
  const before = guesses;
  return () => !isExhausted() && (guesses === before || depth === 0);
}
