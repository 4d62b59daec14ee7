import { MillraceError } from '../../ir/errors.js';
import { type Limits, overflowAsLimit, pastLimit } from '../../ir/limits.js';
import { onAbort } from '../../ir/on-abort.js';
import { Supervisor } from './supervisor.js';

/** A timer fires at once if it is set for longer. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Ends work that outlasts the time limit or outgrows the stack with a `limit` error. */
export class LimitedSupervisor extends Supervisor {
  constructor(private readonly limits: Limits) {
    super();
  }

  override async run<T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal): Promise<T> {
    try {
      return await (this.limits.milliseconds > LONGEST_TIMER ? super.run(work, outside) : this.runTimed(work, outside));
    } catch (error) {
      throw overflowAsLimit(error);
    }
  }

  private async runTimed<T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal): Promise<T> {
    const controller = new AbortController();
    const abort = (): void => controller.abort(outside?.reason);
    if (outside?.aborted) abort();
    const forget = onAbort(outside, abort);
    const late = pastLimit('milliseconds', 'the query ran past its time limit', undefined, this.limits);
    const timer = setTimeout(() => controller.abort(late), this.limits.milliseconds);
    try {
      return await super.run(work, controller.signal);
    } catch (error) {
      const stopped = error instanceof MillraceError && error.code === 'cancelled';
      throw stopped && controller.signal.reason === late ? late : error;
    } finally {
      clearTimeout(timer);
      forget();
    }
  }
}
