import type { InputColumn, OutputColumn, PipelineCode } from '../../compiler/codegen/program.js';
import { type Chunk, chunkBytes, LAYOUT_WIDTH, sliceVector, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { FRAME, INPUT_COLUMN, MOST_MORSEL_ROWS, OUTPUT_COLUMN, SLACK_BYTES } from '../../kernels/emit/structs.js';
import { clearArena, lengthOf, spansOf } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { copyLateParts, type LatePart, OFFSET_PAIRS } from './late-parts.js';

/** A task may number 2^36 rows before it would run into the next task's. */
const ORDINAL_SHIFT = 4;
const LARGEST_MORSEL_BYTES = 2 ** 20;
/** Rows are selected 64 at a time, whether or not the morsel has that many left. */
const VECTOR_OVERRUN = 256;
const PAGE = { rows: 2 ** 16, bytes: 2 ** 21 };

/** One task's part of memory: it takes morsels in and gives output chunks back. */
export class Frame {
  readonly address: number;
  private buffer = 0;
  /** What the current morsel has been given room for, and not yet copied. */
  private late: LatePart[] = [];
  private morselRows = 0;

  constructor(
    private readonly heap: Heap,
    zero: (address: number, length: number) => void,
    private readonly code: PipelineCode,
    ordinal: number,
    proven: number,
  ) {
    this.address = heap.allocate(code.frameBytes);
    zero(this.address, code.frameBytes);
    heap.set(this.address + FRAME.sequence + 4, ordinal << ORDINAL_SHIFT);
    heap.set(this.address + FRAME.proven, proven);
  }

  /** Copies in up to `wanted` rows from `start`, fewer if they are large, and says how many. */
  load(chunk: Chunk, start: number, wanted: number): number {
    const { inputs } = this.code;
    const rowCount = Math.min(wanted, MOST_MORSEL_ROWS, chunk.rowCount - start);
    const vectors = inputs.map(({ layout }, i) => sliceVector(chunk.vectors[i], layout, start, start + rowCount));
    const bytes =
      chunkBytes({ rowCount, vectors }) + inputs.length * (rowCount + 3 * (SLACK_BYTES + 8)) + VECTOR_OVERRUN;
    if (bytes > LARGEST_MORSEL_BYTES && rowCount > 16) return this.load(chunk, start, rowCount >> 1);
    if (this.buffer === 0 || this.heap.capacity(this.buffer) < bytes) {
      this.heap.release(this.buffer);
      this.buffer = 0;
      this.buffer = this.heap.allocate(bytes + Math.floor(bytes / 4));
    }
    this.late = [];
    this.morselRows = rowCount;
    vectors.reduce((free, vector, i) => this.loadColumn(inputs[i], vector, rowCount, free), this.buffer);
    return rowCount;
  }

  /** `rows` is the address of `count` ascending 16-bit row numbers. */
  loadLate(rows: number, count: number): void {
    copyLateParts(this.heap, this.late, new Uint16Array(this.heap.bytes.buffer, rows, count), this.morselRows);
  }

  /** Called after each call of the pipeline. */
  clearScratch(): void {
    clearArena(this.heap, this.address + FRAME.scratch);
  }

  get outputIsFull(): boolean {
    const rows = this.outputRows;
    const bytesOf = ({ offset, layout }: OutputColumn): number =>
      rows * LAYOUT_WIDTH[layout] + this.heap.get(this.address + offset + OUTPUT_COLUMN.length);
    return (
      rows >= PAGE.rows ||
      (rows > 0 && this.code.outputs!.reduce((sum, column) => sum + bytesOf(column), 0) >= PAGE.bytes)
    );
  }

  /** Moves the output so far out of the query's memory. */
  takeOutput(): Chunk | undefined {
    const rowCount = this.outputRows;
    if (rowCount === 0) return undefined;
    this.heap.set(this.address + FRAME.sequence, 0);
    return { rowCount, vectors: this.code.outputs!.map((column) => this.takeColumn(column)) };
  }

  release(): void {
    const { heap, address } = this;
    for (const { offset } of this.code.outputs ?? []) {
      for (const arena of [OUTPUT_COLUMN.values, OUTPUT_COLUMN.offsets, OUTPUT_COLUMN.validity])
        clearArena(heap, address + offset + arena);
    }
    this.clearScratch();
    heap.release(this.buffer);
    heap.release(address);
  }

  private get outputRows(): number {
    return this.code.outputs ? this.heap.get(this.address + FRAME.sequence) : 0;
  }

  /** Gives the next free address. */
  private loadColumn(
    input: InputColumn,
    { values, offsets, validity }: Vector,
    rowCount: number,
    start: number,
  ): number {
    const { heap } = this;
    let free = start;
    const place = (field: number, source: Uint8Array, width: number | Int32Array): void => {
      // V8 copies shared memory byte by byte unless source and target are aligned alike.
      const target = free + ((source.byteOffset - free) & 7);
      if (input.isLate) this.late.push({ source, target, width });
      else heap.bytes.set(source, target);
      heap.set(this.address + input.offset + field, target - (typeof width === 'number' ? 0 : width[0]));
      free = target + source.length + SLACK_BYTES;
    };
    if (offsets) {
      place(INPUT_COLUMN.offsets, new Uint8Array(offsets.buffer, offsets.byteOffset, offsets.byteLength), OFFSET_PAIRS);
      place(INPUT_COLUMN.values, values.subarray(offsets[0], offsets[rowCount]), offsets);
    } else {
      place(INPUT_COLUMN.values, values, LAYOUT_WIDTH[input.layout]);
    }
    if (input.readsValidity) {
      place(INPUT_COLUMN.validity, validity ?? allValid(rowCount), 1);
    } else if (validity?.includes(0)) {
      throw new MillraceError('invalid_data', 'a null in a column that the plan declares required', {
        place: input.place,
      });
    }
    return free;
  }

  private takeColumn({ offset, layout, writesValidity }: OutputColumn): Vector {
    const column = this.address + offset;
    const flags = writesValidity ? this.drain(column + OUTPUT_COLUMN.validity, 0) : undefined;
    const validity = flags?.includes(0) ? flags : undefined;
    const values = this.drain(column + OUTPUT_COLUMN.values, 0);
    if (layout !== 'bytes') return { validity, values };
    if (values.length >= 2 ** 31) throw new MillraceError('limit', 'one batch of a column holds more than 2 GB');
    this.heap.set(column + OUTPUT_COLUMN.length, 0);
    return {
      validity,
      values,
      offsets: new Int32Array(this.drain(column + OUTPUT_COLUMN.offsets, LAYOUT_WIDTH.bytes).buffer),
    };
  }

  /** The arena's content after `lead` zero bytes. */
  private drain(arena: number, lead: number): Uint8Array {
    const spans = spansOf(this.heap, arena);
    const content = new Uint8Array(lead + lengthOf(spans));
    spans.reduce((at, [start, end]) => {
      content.set(this.heap.bytes.subarray(start, end), at);
      return at + end - start;
    }, lead);
    clearArena(this.heap, arena);
    return content;
  }
}

let ones = new Uint8Array();

function allValid(rowCount: number): Uint8Array {
  if (ones.length < rowCount) ones = new Uint8Array(rowCount).fill(1);
  return ones.subarray(0, rowCount);
}
