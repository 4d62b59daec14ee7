import { addressable } from '../../../ir/addressable.js';
import type { Vector } from '../../../ir/chunk.js';
import { routine } from '../../../wasm/function-builder.js';
import { i32, i64 } from '../../../wasm/operands.js';
import { checkUtf8 } from '../../arrow/buffers/utf8.js';
import { wordsOf } from '../../arrow/buffers/views.js';
import { damaged } from '../damage.js';
import { lookUp } from './look-up.js';
import { copyWide, failIf } from './moves.js';
import { workspace } from './workspace.js';

const FIVE = ['i32', 'i32', 'i32', 'i32', 'i32'] as const;

/** Separates values from the lengths before them. Gives their total length, or -1 if that is more than `room`. */
const split = routine('split', FIVE, ['i32'], (fn, [input, room, count, values, offsets]) => {
  const [read, total] = [fn.variable(input), fn.variable(i32(0))];
  fn.store(offsets, 0, total);
  fn.for(offsets, offsets.add(count.shl(2)), 4, (slot) => {
    const length = fn.let(read.loadI32());
    failIf(fn, length.gtU(room.sub(total)), -1);
    copyWide(fn, fn.let(read.add(4)), fn.let(values.add(total)), length);
    read.set(read.add(length.add(4)));
    total.set(total.add(length));
    fn.store(slot, 4, total);
  });
  fn.return(total);
});

const isAscii = routine('isAscii', ['i32', 'i32'], ['i32'], (fn, [start, length]) => {
  const seen = fn.variable(i32(0));
  const tail = fn.let(start.add(length.and(-32)));
  fn.for(start, tail, 32, (at) => seen.set(seen.or(at.loadV128().byteMask()).or(at.loadV128(16).byteMask())));
  fn.for(tail, start.add(length), 1, (at) => seen.set(seen.or(at.loadByte().shrU(7))));
  fn.return(seen.isZero());
});

/** Spans are pairs of a start and an end. */
const measure = routine('measure', ['i32', 'i32'], ['f64'], (fn, [spans, count]) => {
  const total = fn.variable(i64(0));
  fn.for(spans, spans.add(count.shl(3)), 8, (at) => total.set(total.add(at.loadI32(4).sub(at.loadI32()).toI64U())));
  fn.return(total.toF64());
});

const join = routine('join', FIVE, [], (fn, [spans, count, source, values, offsets]) => {
  const [slot, total] = [fn.variable(offsets), fn.variable(i32(0))];
  fn.store(offsets, 0, total);
  fn.for(spans, spans.add(count.shl(3)), 8, (at) => {
    const length = fn.let(at.loadI32(4).sub(at.loadI32()));
    copyWide(fn, fn.let(source.add(at.loadI32())), fn.let(values.add(total)), length);
    total.set(total.add(length));
    slot.set(slot.add(4));
    fn.store(slot, 0, total);
  });
});

/** Decodes `count` byte arrays in the PLAIN encoding. */
export function plainByteArrays(page: Uint8Array, count: number, isText: boolean): Vector {
  const room = page.length - 4 * count;
  if (room < 0) throw damaged("a page's run of values is cut short");
  const input = workspace.put(page);
  const [values, offsets] = [workspace.allocate(room), workspace.allocate(4 * count + 4)];
  const total = workspace.run(split, input, room, count, values, offsets);
  if (total < 0) throw damaged('a value is longer than its page');
  const vector = copyOut(values, total, offsets, count);
  if (isText && !workspace.run(isAscii, values, total)) checkUtf8(vector);
  return vector;
}

/** Decodes a page of `count` indices into a dictionary of byte arrays, which is given as its bytes and offsets. */
export function lookUpByteArrays(page: Uint8Array, count: number, bytes: Uint8Array, bounds: Uint8Array): Vector {
  const spans = lookUp(page, count, {
    address: workspace.put(bounds),
    count: bounds.length / 4 - 1,
    width: 8,
    stride: 4,
  });
  const total = addressable(workspace.run(measure, spans, count));
  const [values, offsets] = [workspace.allocate(total), workspace.allocate(4 * count + 4)];
  workspace.run(join, spans, count, workspace.put(bytes), values, offsets);
  return copyOut(values, total, offsets, count);
}

function copyOut(values: number, total: number, offsets: number, count: number): Vector {
  return { values: workspace.copyOut(values, total), offsets: wordsOf(workspace.copyOut(offsets, 4 * count + 4)) };
}
