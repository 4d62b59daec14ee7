import { type FunctionBuilder, type Label, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../wasm/operands.js';
import { allocateZeroed } from './arena.js';
import { release } from './imports.js';
import { LANE_STATE } from './structs.js';

// A lane's groups are found by linear probing in a directory that is at most half full. A slot has the hash in its
// upper half and the row's address in its lower, so a probe reads no row whose hash differs.

const SMALLEST_DIRECTORY_BITS = 10;

export interface GroupDirectory {
  readonly directory: I32;
  readonly shift: I32;
}

export function loadGroupDirectory(state: I32): GroupDirectory {
  return { directory: state.loadI32(LANE_STATE.directory), shift: state.loadI32(LANE_STATE.shift) };
}

export function slotContent(hash: I32, row: I32): I64 {
  return hash.toI64U().shl(32).or(row.toI64U());
}

/** Visits slots from the hash's home onwards, until `visit` jumps out. A jump to `next` moves on. */
export function probeSlots(
  fn: FunctionBuilder,
  { directory, shift }: GroupDirectory,
  hash: I32,
  visit: (slot: I32, next: Label) => void,
): void {
  const position = fn.variable(hash.shrU(shift));
  fn.loop((again) => {
    fn.block((next) => visit(fn.let(directory.add(position.shl(3))), next));
    position.set(position.add(1).and(i32(-1).shrU(shift)));
    fn.jump(again);
  });
}

/** The row in the hash's home slot if its hash is the same, and else that in the next slot. It may be 0. */
export function likelyGroup(fn: FunctionBuilder, { directory, shift }: GroupDirectory, hash: I32): I32 {
  const home = fn.let(hash.shrU(shift));
  const position = home.add(directory.add(home.shl(3)).loadI32(4).ne(hash)).and(i32(-1).shrU(shift));
  return directory.add(position.shl(3)).loadI32();
}

/** How many groups a directory holds before it must grow. */
export function groupCapacity(shift: I32): I32 {
  return i32(1 << 31).shrU(shift);
}

/** Makes a lane's directory large enough for more than `count` groups. */
export const reserveGroups = routine('reserveGroups', ['i32', 'i32'], [], (fn, [state, count]) => {
  const current = loadGroupDirectory(state);
  const [old, oldShift] = [fn.let(current.directory), fn.let(current.shift)];
  fn.if(old.ne(0).and(count.ltU(groupCapacity(oldShift))), () => fn.return());
  const shift = fn.let(
    count
      .or((1 << (SMALLEST_DIRECTORY_BITS - 1)) - 1)
      .leadingZeros()
      .sub(1),
  );
  const bytesFor = (shift: I32): I32 => groupCapacity(shift).shl(4);
  // A size beyond 32 bits is asked for as the largest there is, which the allocator refuses.
  const directory = allocateZeroed(fn, fn.let(shift.ltU(4).select(i32(-1), bytesFor(shift))));
  fn.store(state, LANE_STATE.directory, directory);
  fn.store(state, LANE_STATE.shift, shift);
  fn.if(old, () => {
    fn.for(old, old.add(bytesFor(oldShift)), 8, (source, moved) => {
      fn.jumpIf(source.loadI32().isZero(), moved);
      probeSlots(fn, { directory, shift }, source.loadI32(4), (slot, next) => {
        fn.jumpIf(slot.loadI32(), next);
        fn.store(slot, 0, source.loadI64());
        fn.jump(moved);
      });
    });
    fn.call(release, old);
  });
});
