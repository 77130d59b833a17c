import { printable } from '../report/printable.ts';

export interface ProgressLine {
  show(text: string): void;
  clear(): void;
}

interface Screen {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const QUIET_MS = 700;
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

/** One line that rewrites itself, on a terminal only, and only once the run has proved long. */
export function progressLine(screen: Screen = process.stderr, now = (): number => performance.now()): ProgressLine {
  const enabled = screen.isTTY === true && process.env.TERM !== 'dumb';
  let due = now() + QUIET_MS;
  let drawn = false;
  let pending: NodeJS.Timeout | undefined;
  const draw = (text: string): void => {
    due = now() + REDRAW_MS;
    drawn = true;
    screen.write(ERASE_LINE + printable(text).slice(0, (screen.columns || 80) - 1));
  };
  return {
    show(text) {
      if (!enabled) return;
      clearTimeout(pending);
      // A timer alone would not do: it cannot fire while the checker computes.
      if (now() >= due) draw(text);
      else pending = setTimeout(draw, due - now(), text).unref();
    },
    clear() {
      clearTimeout(pending);
      if (drawn) screen.write(ERASE_LINE);
      drawn = false;
    },
  };
}
