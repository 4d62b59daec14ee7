import { ColumnIds } from './column-ids.js';
import { cancelled, deferringFailure } from './errors.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import type { Steps } from './steps.js';
import { SLICE_MILLISECONDS, yieldToEventLoop } from './time-slice.js';

/** What every step from a plan to its code shares. The ids belong to the statement, and the rest to the call. */
export class CompileContext {
  #sliceEnd = performance.now() + SLICE_MILLISECONDS;

  constructor(
    readonly limits: Limits = DEFAULT_LIMITS,
    readonly signal: AbortSignal = new AbortController().signal,
    readonly ids = new ColumnIds(),
  ) {}

  /** To be awaited often. It fails once the signal has aborted, and lets the event loop turn when a slice is over. */
  checkpoint(): Promise<void> | undefined {
    if (this.signal.aborted) throw cancelled(this.signal);
    return performance.now() < this.#sliceEnd ? undefined : this.#pause();
  }

  /** Takes the steps, with a checkpoint between them. */
  async drive<T>(steps: Steps<T>): Promise<T> {
    for (let step = steps.next(); ;) {
      if (step.done) return step.value;
      const pause = step.value ?? this.checkpoint();
      step = pause
        ? await pause.then(
            (value) => steps.next(value),
            (error: unknown) => steps.throw(error),
          )
        : steps.next();
    }
  }

  async #pause(): Promise<void> {
    await yieldToEventLoop();
    if (this.signal.aborted) throw cancelled(this.signal);
    this.#sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}

/** Takes the first of some steps that never wait. The returned function takes the rest, and gives their outcome. */
export function begin<T>(steps: Steps<T>): (context: CompileContext) => Promise<T> {
  const advance = (): (() => IteratorResult<unknown, T>) => deferringFailure(() => steps.next());
  let latest = advance();
  return async (context) => {
    for (let step = latest(); ; step = latest()) {
      if (step.done) return step.value;
      await context.checkpoint();
      // Another caller may have taken the last step meanwhile.
      if (!latest().done) latest = advance();
    }
  };
}
