import type { InputColumn, OutputColumn, PipelineCode } from '../../compiler/codegen/program.js';
import {
  type Chunk,
  chunkBytes,
  LAYOUT_WIDTH,
  type LayoutTree,
  layoutTreeOf,
  sliceVector,
  type Vector,
} from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { FRAME, MOST_MORSEL_ROWS, SLACK_BYTES, VECTOR } from '../../kernels/emit/structs.js';
import { clearArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { copyLateParts, type LatePart, OFFSET_PAIRS, UNALIGNED } from './late-parts.js';
import { bytesInColumn, clearColumn, takeColumn } from './output-columns.js';
import type { ResidentDictionaries } from './resident-dictionaries.js';

/** A task may number 2^36 rows before it would run into the next task's. */
const ORDINAL_SHIFT = 4;
const LARGEST_MORSEL_BYTES = 2 ** 20;
/** Rows are selected 64 at a time, whether or not the morsel has that many left. */
const VECTOR_OVERRUN = 256;
/** What a vector takes beyond its content: slack and alignment for three buffers, and its own description. */
const VECTOR_PADDING = 3 * (SLACK_BYTES + 16) + VECTOR.bytes + 4;
const PAGE = { rows: 2 ** 16, bytes: 2 ** 21 };

/** One task's part of memory: it takes morsels in and gives output chunks back. */
export class Frame {
  readonly address: number;
  private readonly layouts: readonly LayoutTree[];
  private buffer = 0;
  /** The next free address in the buffer, while a morsel is loaded. */
  private free = 0;
  /** What the current morsel has been given room for, and not yet copied. */
  private late: LatePart[] = [];
  private morselRows = 0;

  constructor(
    private readonly heap: Heap,
    zero: (address: number, length: number) => void,
    private readonly dictionaries: ResidentDictionaries,
    private readonly code: PipelineCode,
    ordinal: number,
    proven: number,
  ) {
    this.layouts = code.inputs.map(({ type, layout }) => layoutTreeOf(type, layout));
    this.address = heap.allocate(code.frameBytes);
    zero(this.address, code.frameBytes);
    heap.set(this.address + FRAME.sequence + 4, ordinal << ORDINAL_SHIFT);
    heap.set(this.address + FRAME.proven, proven);
  }

  /** Copies in up to `wanted` rows from `start`, fewer if they are large, and says how many. */
  load(chunk: Chunk, start: number, wanted: number): number {
    const { inputs } = this.code;
    const rowCount = Math.min(wanted, MOST_MORSEL_ROWS, chunk.rowCount - start);
    const vectors = this.layouts.map((layout, i) => viewOf(chunk.vectors[i], layout, start, start + rowCount));
    const padding = vectors.reduce((sum, vector) => sum + rowCount + countVectors(vector) * VECTOR_PADDING, 0);
    const bytes = chunkBytes({ rowCount, vectors }) + padding + VECTOR_OVERRUN;
    if (bytes > LARGEST_MORSEL_BYTES && rowCount > 16) return this.load(chunk, start, rowCount >> 1);
    if (this.buffer === 0 || this.heap.capacity(this.buffer) < bytes) {
      this.heap.release(this.buffer);
      this.buffer = 0;
      this.buffer = this.heap.allocate(bytes + Math.floor(bytes / 4));
    }
    this.late = [];
    this.morselRows = rowCount;
    this.free = this.buffer;
    inputs.forEach((input, i) => {
      const { dictionary } = vectors[i];
      const layout = dictionary ? 'u16' : this.layouts[i];
      this.loadVector(input, withValidity(input, vectors[i], rowCount), layout, this.address + input.offset);
      if (input.perEntry) this.dictionaries.attach(this.code.name, this.address, input, dictionary);
    });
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
    const bytesOf = ({ offset, type }: OutputColumn): number =>
      bytesInColumn(this.heap, this.address + offset, type, rows);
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
    const vectors = this.code.outputs!.map(({ offset, type }) =>
      takeColumn(this.heap, this.address + offset, type, rowCount),
    );
    return { rowCount, vectors };
  }

  release(): void {
    const { heap, address } = this;
    for (const { offset, type } of this.code.outputs ?? []) clearColumn(heap, address + offset, type);
    for (const { offset, perEntry } of this.code.inputs) if (perEntry) this.dictionaries.detach(address + offset);
    this.clearScratch();
    heap.release(this.buffer);
    heap.release(address);
  }

  private get outputRows(): number {
    return this.code.outputs ? this.heap.get(this.address + FRAME.sequence) : 0;
  }

  /** Fills the VECTOR at `address`. Below a list, its rows keep the numbers that they have in the chunk, from `firstRow`. */
  private loadVector(input: InputColumn, vector: Vector, layout: LayoutTree, address: number, firstRow?: number): void {
    const { heap } = this;
    const { values, offsets, validity, children } = vector;
    const place = (field: number, source: Uint8Array, width: number | Int32Array): void => {
      // V8 copies shared memory byte by byte unless source and target are aligned alike.
      const aligned = this.free + ((source.byteOffset - this.free) & 7);
      const before = typeof width === 'number' ? (firstRow ?? 0) * (width === OFFSET_PAIRS ? 4 : width) : width[0];
      // The address of row 0 may wrap, but must not be 0, which means that there is no buffer.
      const target = aligned === before >>> 0 ? aligned + 8 : aligned;
      if (input.isLate) this.late.push({ source, target, width: firstRow === undefined ? width : UNALIGNED });
      else heap.bytes.set(source, target);
      heap.set(address + field, target - before);
      this.free = target + source.length + SLACK_BYTES;
    };
    if (validity) place(VECTOR.validity, validity, 1);
    else heap.set(address + VECTOR.validity, 0);
    if (offsets)
      place(VECTOR.offsets, new Uint8Array(offsets.buffer, offsets.byteOffset, offsets.byteLength), OFFSET_PAIRS);
    else heap.set(address + VECTOR.offsets, 1);
    if (typeof layout === 'string') {
      if (offsets) place(VECTOR.values, values.subarray(offsets[0], offsets.at(-1)), offsets);
      else place(VECTOR.values, values, LAYOUT_WIDTH[layout]);
      return;
    }
    const first = Math.ceil(this.free / 4) * 4;
    heap.set(address + VECTOR.values, first);
    this.free = first + children!.length * VECTOR.bytes;
    children!.forEach((child, i) =>
      this.loadVector(input, child, layout.children[i], first + i * VECTOR.bytes, offsets ? offsets[0] : firstRow),
    );
  }
}

/** Like `sliceVector`, but it leaves a list's offsets as they are, which saves a pass over them. */
function viewOf(vector: Vector, layout: LayoutTree, start: number, end: number): Vector {
  if (typeof layout === 'string') return sliceVector(vector, layout, start, end);
  const offsets = vector.offsets?.subarray(start, end + 1);
  const [first, last] = offsets ? [offsets[0], offsets[end - start]] : [start, end];
  const children = vector.children!.map((child, i) => viewOf(child, layout.children[i], first, last));
  return { validity: vector.validity?.subarray(start, end), values: vector.values, offsets, children };
}

function countVectors({ children = [] }: Vector): number {
  return children.reduce((sum, child) => sum + countVectors(child), 1);
}

/** The vector with a validity exactly if the code reads one. */
function withValidity({ readsValidity, place }: InputColumn, vector: Vector, rowCount: number): Vector {
  const { validity } = vector;
  if (readsValidity) return validity ? vector : { ...vector, validity: allValid(rowCount) };
  if (validity?.includes(0))
    throw new MillraceError('invalid_data', 'a null in a column that the plan declares required', { place });
  return validity ? { ...vector, validity: undefined } : vector;
}

let ones = new Uint8Array();

function allValid(rowCount: number): Uint8Array {
  if (ones.length < rowCount) ones = new Uint8Array(rowCount).fill(1);
  return ones.subarray(0, rowCount);
}
