import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import type { UpdateSite } from '../accumulators.js';
import type { AggregateContext } from '../aggregate-emitter.js';
import { append, copyBytes } from '../arena.js';
import type { RowLayout } from '../fields.js';
import { allocate, release } from '../imports.js';
import { ARENA, FRAME, LANE_STATE } from '../structs.js';

/** Records that lie side by side. */
export interface Run {
  readonly start: I32;
  readonly end: I32;
}

/** In a group's row. The cursor and limit are those of the newest chunk. */
const BUFFER = { cursor: 0, limit: 4, oldest: 8, newest: 12, bytes: 16 } as const;
/** Its records follow. `end` is set once it has a successor. */
const CHUNK = { next: 0, end: 4, bytes: 8 } as const;

const FIRST_CHUNK_BYTES = 24;
const LARGE_CHUNK_BYTES = 4096;
/** More than this is taken from the heap and not from the scratch arena, so that the next group can have it again. */
const MOST_SCRATCH_BYTES = 2 ** 15;

/** A group's records of one width, in a list of ever larger chunks on the lane's heap. */
export class RecordBuffer {
  private readonly offset: number;

  constructor(
    layout: RowLayout,
    readonly width: number,
  ) {
    this.offset = layout.reserve(BUFFER.bytes);
  }

  /** Gives the address of a new record. */
  append({ fn, row, state }: UpdateSite): I32 {
    const { offset, width } = this;
    const record = fn.variable(row.loadI32(offset + BUFFER.cursor));
    fn.rarely(record.eq(row.loadI32(offset + BUFFER.limit)), () =>
      record.set(fn.call(addChunk, row.add(offset), state, i32(width))[0]),
    );
    fn.store(row, offset + BUFFER.cursor, record.add(width));
    return fn.let(record);
  }

  /** The end of the latest record, or 0. */
  cursor(row: I32): I32 {
    return row.loadI32(this.offset + BUFFER.cursor);
  }

  merge(fn: FunctionBuilder, target: I32, source: I32): void {
    fn.call(linkChunks, target.add(this.offset), source.add(this.offset));
  }

  /** Gives `body` a copy of the records, which it may reorder. */
  read<T>(context: AggregateContext, row: I32, body: (run: Run) => T): T {
    const { fn } = context;
    const buffer = fn.let(row.add(this.offset));
    const [length] = fn.call(lengthOfChunks, buffer);
    return withWorkspace(context, length, (start) => {
      fn.call(gatherChunks, buffer, start);
      return body({ start, end: fn.let(start.add(length)) });
    });
  }
}

/** Lends `body` uninitialised memory. */
export function withWorkspace<T>({ fn, frame }: AggregateContext, size: I32, body: (start: I32) => T): T {
  const length = fn.let(size);
  const [start] = fn.call(borrow, frame, length);
  const result = body(start);
  fn.call(giveBack, frame, start, length);
  return result;
}

/** Unlike `copyBytes`, it writes nothing beyond the record, whose width is a multiple of 4. */
export function copyRecord(fn: FunctionBuilder, target: I32, source: I32, width: number): void {
  for (let at = 0; at < width; at += 8) fn.store(target, at, width - at < 8 ? source.loadI32(at) : source.loadI64(at));
}

const borrow = routine('borrowWorkspace', ['i32', 'i32'], ['i32'], (fn, [frame, length]) => {
  fn.if(length.gtU(MOST_SCRATCH_BYTES), () => fn.return(...fn.call(allocate, length)));
  fn.return(append(fn, frame, FRAME.scratch, length));
});

const giveBack = routine('returnWorkspace', ['i32', 'i32', 'i32'], [], (fn, [frame, start, length]) => {
  const cursorAt = FRAME.scratch + ARENA.cursor;
  fn.if(
    length.gtU(MOST_SCRATCH_BYTES),
    () => fn.call(release, start),
    () => fn.if(frame.loadI32(cursorAt).eq(start.add(length)), () => fn.store(frame, cursorAt, start)),
  );
});

function link(fn: FunctionBuilder, buffer: I32, chunk: I32): void {
  const newest = fn.let(buffer.loadI32(BUFFER.newest));
  fn.store(newest.select(newest.add(CHUNK.next), buffer.add(BUFFER.oldest)), 0, chunk);
  fn.if(newest, () => fn.store(newest, CHUNK.end, buffer.loadI32(BUFFER.cursor)));
}

const addChunk = routine('addChunk', ['i32', 'i32', 'i32'], ['i32'], (fn, [buffer, state, width]) => {
  const newest = fn.let(buffer.loadI32(BUFFER.newest));
  const previous = fn.let(buffer.loadI32(BUFFER.limit).sub(newest).sub(CHUNK.bytes));
  const first = width
    .add(FIRST_CHUNK_BYTES - 1)
    .divU(width)
    .mul(width);
  const length = fn.let(newest.select(previous.shl(previous.ltU(LARGE_CHUNK_BYTES)), first));
  const chunk = append(fn, state, LANE_STATE.heap, fn.let(length.add(CHUNK.bytes)));
  fn.store(chunk, CHUNK.next, i32(0));
  link(fn, buffer, chunk);
  fn.store(buffer, BUFFER.newest, chunk);
  fn.store(buffer, BUFFER.limit, chunk.add(CHUNK.bytes).add(length));
  fn.return(chunk.add(CHUNK.bytes));
});

const linkChunks = routine('linkChunks', ['i32', 'i32'], [], (fn, [target, source]) =>
  fn.if(source.loadI32(BUFFER.oldest), () => {
    link(fn, target, source.loadI32(BUFFER.oldest));
    for (const field of [BUFFER.cursor, BUFFER.limit, BUFFER.newest]) fn.store(target, field, source.loadI32(field));
  }),
);

function eachChunk(fn: FunctionBuilder, buffer: I32, body: (start: I32, length: I32) => void): void {
  const chunk = fn.variable(buffer.loadI32(BUFFER.oldest));
  fn.while(chunk, () => {
    const [start, next] = [fn.let(chunk.add(CHUNK.bytes)), fn.let(chunk.loadI32(CHUNK.next))];
    body(start, fn.let(next.select(chunk.loadI32(CHUNK.end), buffer.loadI32(BUFFER.cursor)).sub(start)));
    chunk.set(next);
  });
}

const lengthOfChunks = routine('lengthOfChunks', ['i32'], ['i32'], (fn, [buffer]) => {
  const total = fn.variable(i32(0));
  eachChunk(fn, buffer, (_, length) => total.set(total.add(length)));
  fn.return(total);
});

const gatherChunks = routine('gatherChunks', ['i32', 'i32'], [], (fn, [buffer, target]) => {
  const at = fn.variable(target);
  eachChunk(fn, buffer, (start, length) => {
    copyBytes(fn, at, start, length);
    at.set(at.add(length));
  });
});
