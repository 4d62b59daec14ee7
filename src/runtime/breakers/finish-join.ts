import type { JoinPlan } from '../../compiler/codegen/program.js';
import { JOIN_ROW, JOIN_TABLE } from '../../kernels/emit/structs.js';
import { lengthOf } from '../memory/arenas.js';
import { type BreakerState, callsOver } from './breaker-state.js';

/** Four keys in a 64-bit word let about one absent key in sixty through. */
const KEYS_PER_FILTER_WORD = 4;

/** Indexes the rows that the lanes have gathered, now that their number is known. */
export async function finishJoin(
  state: BreakerState,
  { rowBytes, table, denseKeys, keysOnly, flagsMatches }: JoinPlan,
  signal: AbortSignal,
): Promise<void> {
  const { dispatcher, heap } = state;
  const { spans } = state.output;
  const pass = (name: string): Promise<void> =>
    dispatcher.callAll(name, callsOver(spans, rowBytes, rowBytes, table), signal);
  const provide = async (field: number, length: number): Promise<void> =>
    heap.set(table + field, await state.allocateTable(length, signal));
  const count = lengthOf(spans) / rowBytes;
  if (denseKeys === undefined) {
    const [slotBits, wordBits] = [1.5 * count, count / KEYS_PER_FILTER_WORD].map((size) =>
      Math.max(1, Math.ceil(Math.log2(size))),
    );
    await provide(JOIN_TABLE.directory, 4 * 2 ** slotBits);
    await provide(JOIN_TABLE.filter, 8 * 2 ** wordBits);
    heap.set(table + JOIN_TABLE.shift, 32 - slotBits);
    heap.set(table + JOIN_TABLE.filterShift, 32 - wordBits);
    return pass('indexHashed');
  }
  const words = Math.ceil(denseKeys / 64);
  await provide(JOIN_TABLE.filter, 8 * words);
  await pass('markDenseKeys');
  if (keysOnly) return;
  heap.set(table + JOIN_TABLE.ranks, state.allocate(4 * words));
  const keyCount = dispatcher.local.call('rankDenseKeys', table, words);
  if (keyCount === count && !flagsMatches) {
    heap.set(table + JOIN_TABLE.isPacked, 1);
    heap.set(table + JOIN_TABLE.directory, state.allocate((count + 1) * (rowBytes - JOIN_ROW.matched)));
    await pass('packDense');
    return state.freeRows();
  }
  await provide(JOIN_TABLE.directory, 4 * keyCount);
  await pass('indexDense');
}
