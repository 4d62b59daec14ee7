import type { Variable } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { PipelineContext } from './pipeline-context.js';

interface OpenLoop {
  readonly variables: readonly Variable<I32>[];
  /** In the frame: a flag that the loop was suspended, then its variables. */
  readonly offset: number;
}

/**
 * Lets a pipeline return from inside its join loops and go on later, so that a row with a billion matches neither
 * blocks a thread nor piles up output. Only the loops' variables are saved. The next call starts the same source row
 * again, computes the same values, and each loop picks up where it stood.
 */
export class Suspension {
  private readonly loops: OpenLoop[] = [];

  constructor(
    private readonly context: PipelineContext,
    private readonly fuel: Variable<I32>,
    private readonly position: I32,
  ) {}

  /** Emits a loop whose whole state is in `variables`, which hold their initial values. */
  resumable(variables: readonly Variable<I32>[], loop: () => void): void {
    const { fn, frame } = this.context;
    const offset = this.context.reserve(4 * (1 + variables.length));
    fn.rarely(frame.loadI32(offset), () => {
      fn.store(frame, offset, i32(0));
      variables.forEach((variable, i) => variable.set(frame.loadI32(offset + 4 * (1 + i))));
    });
    this.loops.push({ variables, offset });
    loop();
    this.loops.pop();
  }

  /** Spends one unit of fuel, just before the innermost loop's next turn, and suspends when none is left. */
  spend(): void {
    const { fn, frame } = this.context;
    this.fuel.set(this.fuel.sub(1));
    fn.rarely(this.fuel.le(0), () => {
      for (const { variables, offset } of this.loops) {
        fn.store(frame, offset, i32(1));
        variables.forEach((variable, i) => fn.store(frame, offset + 4 * (1 + i), variable));
      }
      fn.return(this.position);
    });
  }
}
