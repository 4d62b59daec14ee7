import { type Routine, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, i64, type IntegerWidth } from '../../../wasm/operands.js';
import { badIndex } from '../../arrow/buffers/gather.js';
import { damaged } from '../damage.js';
import { failIf } from './moves.js';
import { workspace } from './workspace.js';

/** A dictionary in the workspace. Entries may overlap, as the pairs of offsets of text do. */
export interface Entries {
  readonly address: number;
  readonly count: number;
  readonly width: IntegerWidth;
  readonly stride: number;
}

const FAULT = { none: 0, tooFew: 1, cutShort: 2, index: 3 };
/** How many indices one 64-bit load holds, wherever in a group of eight it starts, up to each bit width. */
const PER_LOAD = [
  { bits: 8, indices: 8 },
  { bits: 16, indices: 4 },
  { bits: 28, indices: 2 },
];

const routines = new Map<string, Routine>();

/** Decodes a page of `count` dictionary indices to the entries that they name, and gives the address of those. */
export function lookUp(page: Uint8Array, count: number, { address, count: size, width, stride }: Entries): number {
  const bits = page[0];
  if (!(bits <= 32)) throw damaged('a bit width is invalid');
  const perLoad = PER_LOAD.find((entry) => bits <= entry.bits)?.indices ?? 1;
  const name = `lookUp${width}_${stride}_${perLoad}`;
  if (!routines.has(name)) routines.set(name, lookUpRoutine(name, width, stride, perLoad));
  const start = workspace.put(page);
  const output = workspace.allocate(count * width);
  const fault = workspace.run(routines.get(name)!, start + 1, start + page.length, bits, count, address, size, output);
  if (fault === FAULT.none) return output;
  if (fault === FAULT.index) throw badIndex(new DataView(workspace.copyOut(output, 4).buffer).getUint32(0, true), size);
  throw damaged(fault === FAULT.tooFew ? 'a page has too few values' : 'a run of values is cut short');
}

/** Gives a `FAULT`. An index out of range is left at the start of the output. */
function lookUpRoutine(name: string, width: IntegerWidth, stride: number, perLoad: number): Routine {
  const params = ['i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32'] as const;
  return routine(name, params, ['i32'], (fn, [input, end, bits, count, entries, size, output]) => {
    const [read, write, left] = [fn.variable(input), fn.variable(output), fn.variable(count)];
    const mask = fn.let(i64(1).shl(bits.toI64U()).sub(1).toI32());
    const index = fn.declare('i32');
    fn.block((outOfRange) => {
      const entryAt = (value: I32): I32 => {
        index.set(value);
        fn.jumpIf(index.geU(size), outOfRange);
        return entries.add(index.mul(stride));
      };
      const emit = (value: I32, slot: number): void =>
        fn.storeInteger(write, slot * width, entryAt(value).loadInteger(width, false), width);
      const repeat = (value: I32, stop: I32): void => {
        const entry = fn.let(entryAt(value).loadInteger(width, false));
        const word = fn.let(entry.mul((2n ** 64n - 1n) / (2n ** BigInt(8 * width) - 1n)));
        fn.for(write, stop, 8, (at) => fn.store(at, 0, word));
      };
      const unpack = (taken: I32, stop: I32): void => {
        const group = fn.variable(read);
        const groupsEnd = fn.let(write.add(taken.and(-8).mul(width)));
        const word = fn.declare('i64');
        const load = (bit: I32): void => word.set(group.add(bit.shrU(3)).loadI64().shrU(bit.and(7).toI64U()));
        fn.while(write.ltU(groupsEnd), () => {
          for (let slot = 0; slot < 8; slot++) {
            if (slot === 0) word.set(group.loadI64());
            else if (slot % perLoad === 0) load(bits.mul(slot));
            else word.set(word.shrU(bits.toI64U()));
            emit(word.toI32().and(mask), slot);
          }
          group.set(group.add(bits));
          write.set(write.add(8 * width));
        });
        // The padding of the last group may hold anything, or be left off.
        const bit = fn.variable(i32(0));
        fn.while(write.ltU(stop), () => {
          load(bit);
          emit(word.toI32().and(mask), 0);
          bit.set(bit.add(bits));
          write.set(write.add(width));
        });
      };

      fn.if(bits.isZero(), () => {
        repeat(i32(0), output.add(count.mul(width)));
        fn.return(i32(FAULT.none));
      });
      fn.while(left, () => {
        const [header, shift] = [fn.variable(i32(0)), fn.variable(i32(0))];
        fn.loop((more) => {
          failIf(fn, read.geU(end), FAULT.tooFew);
          const byte = fn.let(read.loadByte());
          header.set(header.or(byte.and(0x7f).shl(shift)));
          read.set(read.add(1));
          shift.set(shift.add(7));
          fn.jumpIf(byte.and(0x80), more);
        });
        const isPacked = fn.let(header.and(1));
        const length = fn.let(header.shrU(1).toI64U().shl(isPacked.mul(3).toI64U()));
        const taken = fn.let(length.ltU(left.toI64U()).select(length.toI32(), left));
        const needed = fn.let(isPacked.select(taken, i32(1)).toI64U().mul(bits.toI64U()).add(7).shrU(3));
        failIf(fn, needed.gtU(end.sub(read).toI64U()), FAULT.cutShort);
        const stop = fn.let(write.add(taken.mul(width)));
        const valueMask = i64(1).shl(needed.shl(3)).sub(1).toI32();
        fn.if(
          isPacked,
          () => unpack(taken, stop),
          () => fn.if(taken, () => repeat(read.loadI32().and(valueMask), stop)),
        );
        read.set(read.add(needed.toI32()));
        write.set(stop);
        left.set(left.sub(taken));
      });
      fn.return(i32(FAULT.none));
    });
    fn.store(output, 0, index);
    fn.return(i32(FAULT.index));
  });
}
