import { Recorder } from '../../runtime/recorder.js';
import type { Trace } from '../host/options.js';

/** A recorder that hands its trace over when the run ends. */
export class Tracer extends Recorder {
  constructor(private readonly onTrace?: (trace: Trace) => void) {
    super();
    if (onTrace !== undefined && typeof onTrace !== 'function') {
      throw new TypeError(`onTrace must be a function, not ${typeof onTrace}`);
    }
  }

  /** Ends with `run`, whose own failure comes before one of the callback. */
  async follow<T>(run: Promise<T>): Promise<T> {
    const tell = async (): Promise<unknown> => this.onTrace?.((await import('./trace.js')).traceOf(this));
    await run.then(tell, () => tell().catch(() => undefined));
    return run;
  }
}
