import { textDecoder } from '../../ir/shared-bytes.js';
import { viewOf } from '../arrow/buffers/views.js';
import { damaged } from './damage.js';

const utf8 = textDecoder('utf-8', { ignoreBOM: true });

/** Rounded beyond 2^53, which no valid length reaches. */
export function int64At(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
}

/**
 * A FlatBuffers table whose fields are read by slot, with every access checked. The metadata classes of apache-arrow
 * read zeros beyond the end, trust every count, and reject a whole schema for a list view or a run-end encoding.
 */
export class FlatTable {
  private readonly vtable: number;
  private readonly slotCount: number;

  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, follow(view, 0));
  }

  private constructor(
    private readonly view: DataView,
    private readonly start: number,
  ) {
    this.vtable = inside(view, start - view.getInt32(inside(view, start, 4), true), 4);
    const size = view.getUint16(this.vtable, true);
    inside(view, this.vtable, size);
    this.slotCount = (size - 4) >> 1;
  }

  /** The size of the whole message. */
  get byteLength(): number {
    return this.view.byteLength;
  }

  byte(slot: number): number {
    const at = this.locate(slot, 1);
    return at ? this.view.getUint8(at) : 0;
  }

  short(slot: number, absent = 0): number {
    const at = this.locate(slot, 2);
    return at ? this.view.getInt16(at, true) : absent;
  }

  int(slot: number, absent = 0): number {
    const at = this.locate(slot, 4);
    return at ? this.view.getInt32(at, true) : absent;
  }

  long(slot: number): bigint {
    const at = this.locate(slot, 8);
    return at ? this.view.getBigInt64(at, true) : 0n;
  }

  string(slot: number): string {
    const { first, count } = this.vector(slot, 1);
    return utf8.decode(new Uint8Array(this.view.buffer, this.view.byteOffset + first, count));
  }

  table(slot: number): FlatTable | undefined {
    const at = this.locate(slot, 4);
    return at ? new FlatTable(this.view, follow(this.view, at)) : undefined;
  }

  required(slot: number, what: string): FlatTable {
    const table = this.table(slot);
    if (!table) throw damaged(`${what} is missing`);
    return table;
  }

  tables(slot: number): FlatTable[] {
    return this.structs(slot, 4, (view, at) => new FlatTable(view, follow(view, at)));
  }

  structs<T>(slot: number, width: number, read: (view: DataView, at: number) => T): T[] {
    const { first, count } = this.vector(slot, width);
    return Array.from({ length: count }, (_, index) => read(this.view, first + index * width));
  }

  private vector(slot: number, width: number): { first: number; count: number } {
    const at = this.locate(slot, 4);
    if (!at) return { first: 0, count: 0 };
    const start = inside(this.view, follow(this.view, at), 4);
    const count = this.view.getUint32(start, true);
    return { first: inside(this.view, start + 4, count * width), count };
  }

  /** Where a field is, or 0 if it is absent. */
  private locate(slot: number, width: number): number {
    const offset = slot < this.slotCount ? this.view.getUint16(this.vtable + 4 + 2 * slot, true) : 0;
    return offset && inside(this.view, this.start + offset, width);
  }
}

function follow(view: DataView, at: number): number {
  return at + view.getUint32(inside(view, at, 4), true);
}

function inside(view: DataView, at: number, length: number): number {
  if (at < 0 || at + length > view.byteLength) throw damaged('the metadata points outside itself');
  return at;
}
