import { Recorder } from '../../runtime/recorder.js';
import type { RunOptions, Trace } from '../host/options.js';

/** A recorder that hands its trace over when the run ends. */
export class Tracer extends Recorder {
  constructor(private readonly onTrace?: (trace: Trace) => void) {
    super();
    if (onTrace !== undefined && typeof onTrace !== 'function') {
      throw new TypeError(`onTrace must be a function, not ${typeof onTrace}`);
    }
  }

  /** The run's own failure comes before one of the callback. */
  async end(hasFailed: boolean): Promise<void> {
    try {
      await this.onTrace?.((await import('./trace.js')).traceOf(this));
    } catch (error) {
      if (!hasFailed) throw error;
    }
  }

  /** Ends with `run`. */
  async follow<T>(run: Promise<T>): Promise<T> {
    await this.end(await run.then(() => false).catch(() => true));
    return run;
  }
}

/** The options of a run, as the engine passes them on. */
export type Traced<Options> = Options & { readonly recorder?: Tracer };

export function traced<Options extends RunOptions>(options: Options): Traced<Options> {
  const { onTrace, signal } = options;
  return onTrace === undefined ? options : { ...options, signal, recorder: new Tracer(onTrace) };
}
