import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { type Bytes, bytes } from './datum.js';
import { allocate, growArena } from './imports.js';
import { ARENA } from './structs.js';

/** Appends `length` uninitialised bytes to the arena at `base + offset`, and gives their address. */
export function append(fn: FunctionBuilder, base: I32, offset: number, length: I32 | number): I32 {
  const start = fn.variable(base.loadI32(offset + ARENA.cursor));
  const room = base.loadI32(offset + ARENA.limit).sub(start);
  fn.rarely(
    room.ltU(length),
    () => start.set(fn.call(growArena, base.add(offset), i32(length))[0]),
    () => fn.store(base, offset + ARENA.cursor, start.add(length)),
  );
  return fn.let(start);
}

export function appendBytes(fn: FunctionBuilder, base: I32, offset: number, source: Bytes): Bytes {
  const target = append(fn, base, offset, source.length);
  copyBytes(fn, target, source.pointer, source.length);
  return bytes(target, source.length);
}

/** May overwrite 15 bytes past the end. `memory.copy` is a call into the host, too slow for short strings. */
export function copyBytes(fn: FunctionBuilder, target: I32, source: I32, length: I32): void {
  fn.for(i32(0), length, 16, (at) => fn.store(target.add(at), 0, source.add(at).loadV128()));
}

export function allocateZeroed(fn: FunctionBuilder, length: I32): I32 {
  const [address] = fn.call(allocate, length);
  fn.fill(address, 0, length);
  return address;
}

/** For the runtime, since filling shared memory from JavaScript is several times slower. */
export const zeroMemory = routine('zeroMemory', ['i32', 'i32'], [], (fn, [address, length]) =>
  fn.fill(address, 0, length),
);
