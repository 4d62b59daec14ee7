import type { Progress } from '../runtime/progress.js';

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const DELAY_MS = 1000;
const REDRAW_MS = 125;
const BAR_WIDTH = 24;
const ERASE_REST = '\x1b[K';

/** One line that shows how far a run has read. It appears after a second, and only on a terminal. */
export class ProgressBar {
  #progress: Progress = { rows: 0 };
  #timer: NodeJS.Timeout | undefined;
  #isShown = false;
  readonly #start = Date.now();

  constructor(
    private readonly screen: Screen,
    isWanted: boolean,
  ) {
    if (isWanted && screen.isTTY) this.#drawAfter(DELAY_MS);
  }

  readonly update = (progress: Progress): void => {
    this.#progress = progress;
  };

  /** Erases the bar for good. */
  end(): void {
    clearTimeout(this.#timer);
    this.erase();
  }

  /** Makes room for a line of text. The bar comes back below it. */
  erase(): void {
    if (this.#isShown) this.screen.write(`\r${ERASE_REST}`);
    this.#isShown = false;
  }

  #drawAfter(delay: number): void {
    this.#timer = setTimeout(() => {
      // A line that wrapped could not be erased.
      const line = describe(this.#progress, Date.now() - this.#start).slice(0, (this.screen.columns || 80) - 1);
      this.screen.write(`\r${line}${ERASE_REST}`);
      this.#isShown = true;
      this.#drawAfter(REDRAW_MS);
    }, delay).unref();
  }
}

function describe({ rows, totalRows }: Progress, elapsedMs: number): string {
  const counts = `${rows.toLocaleString('en-US')} rows read, ${Math.floor(elapsedMs / 1000)} s`;
  if (!totalRows) return counts;
  const bar = '#'.repeat(Math.floor((BAR_WIDTH * rows) / totalRows)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${String(Math.floor((100 * rows) / totalRows)).padStart(3)}%  ${counts}`;
}
