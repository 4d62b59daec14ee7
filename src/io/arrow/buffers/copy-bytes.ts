import { viewOf } from './views.js';

/** Room that a target needs after its last value, because short runs are copied in whole steps. */
export const COPY_SLACK = 8;

/** From this length on, one call into the runtime beats the loop. */
const LONG_RUN = 160;

/** Copies many short runs between two buffers with no allocation. Runs must be written in ascending order. */
export class ByteCopier {
  private readonly reader: DataView;
  private readonly writer: DataView;
  private readonly lastWholeStep: number;

  constructor(
    private readonly source: Uint8Array,
    private readonly target: Uint8Array,
  ) {
    this.reader = viewOf(source);
    this.writer = viewOf(target);
    this.lastWholeStep = source.length - COPY_SLACK;
  }

  copy(from: number, to: number, length: number): void {
    if (length >= LONG_RUN) {
      this.target.set(this.source.subarray(from, from + length), to);
    } else if (from + length > this.lastWholeStep) {
      for (let i = 0; i < length; i++) this.target[to + i] = this.source[from + i];
    } else {
      const { reader, writer } = this;
      for (let i = 0; i < length; i += 8) {
        writer.setInt32(to + i, reader.getInt32(from + i, true), true);
        writer.setInt32(to + i + 4, reader.getInt32(from + i + 4, true), true);
      }
    }
  }
}
