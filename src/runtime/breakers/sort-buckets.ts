import { SORT_ENTRY, SORT_PIECE, SORT_ROW } from '../../kernels/emit/structs.js';
import { lengthOf, type Span } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import type { BreakerState } from './breaker-state.js';

/** Entries that all come before the next bucket's. */
export interface Bucket {
  readonly span: Span;
  readonly hasOnePrefix: boolean;
}

/** More places to write to at once would fall out of the cache. */
const MOST_BUCKETS = 1024;
const SAMPLES_PER_BUCKET = 8;
const RUNS_PER_PIECE = 4;
const LARGEST_PREFIX = 2n ** 64n - 1n;

/** Writes an entry for each row from `entries` on, by bucket and then in the order of `spans`. */
export async function distribute(
  state: BreakerState,
  spans: readonly Span[],
  rowBytes: number,
  entries: number,
  runRows: number,
  signal: AbortSignal,
): Promise<Bucket[]> {
  const { heap, dispatcher } = state;
  const count = lengthOf(spans) / rowBytes;
  const floors = chooseFloors(heap, spans, rowBytes, Math.min(MOST_BUCKETS, Math.ceil((2 * count) / runRows)));
  // The search needs a power of two. Repeats of the least prefix only add empty buckets.
  while (floors.length < 2 || floors.length & (floors.length - 1)) floors.unshift(0n);
  const pieces = piecesOf(spans, RUNS_PER_PIECE * runRows * rowBytes);
  const pieceBytes = SORT_PIECE.bytes + 4 * floors.length;
  const blocks = [8 * floors.length, 8 * spans.length, 2 * count].map((length) => state.allocate(length));
  const [floorList, spanList, numbers] = blocks;
  const table = await state.allocateTable(pieces.length * pieceBytes, signal);
  floors.forEach((floor, i) => heap.view.setBigUint64(floorList + 8 * i, floor, true));
  spans.flat().forEach((address, i) => heap.set(spanList + 4 * i, address));

  let [nextSpan, nextNumber] = [spanList, numbers];
  const calls = pieces.map((own, i) => {
    const [piece, rows] = [table + i * pieceBytes, lengthOf(own) / rowBytes];
    heap.set(piece + SORT_PIECE.spans, nextSpan);
    heap.set(piece + SORT_PIECE.spansEnd, (nextSpan += 8 * own.length));
    heap.set(piece + SORT_PIECE.buckets, nextNumber);
    heap.set(piece + SORT_PIECE.floors, floorList);
    heap.set(piece + SORT_PIECE.widestStep, 4 * floors.length);
    heap.set(piece + SORT_PIECE.places, piece + SORT_PIECE.bytes);
    nextNumber += 2 * rows;
    return { args: [piece, rowBytes], rows };
  });
  await dispatcher.callAll('classifyRows', calls, signal);

  let next = entries;
  const buckets = floors.map((floor, i): Bucket => {
    const start = next;
    for (let place = table + SORT_PIECE.bytes + 4 * i, left = pieces.length; left > 0; left--, place += pieceBytes) {
      const length = heap.get(place);
      heap.set(place, next);
      next += length;
    }
    return { span: [start, next], hasOnePrefix: floor + 1n === (floors[i + 1] ?? LARGEST_PREFIX + 1n) };
  });
  await dispatcher.callAll('distributeRows', calls, signal);
  for (const block of [...blocks, table]) state.free(block);
  return buckets.filter(({ span: [start, end] }) => end - start > SORT_ENTRY.bytes);
}

/** Each bucket's least prefix. A prefix that would fill a bucket gets one to itself. */
function chooseFloors(heap: Heap, spans: readonly Span[], rowBytes: number, wanted: number): bigint[] {
  const sample = new BigUint64Array(wanted * SAMPLES_PER_BUCKET);
  const gap = lengthOf(spans) / rowBytes / sample.length;
  for (let i = 0, span = 0, passed = 0; i < sample.length; i++) {
    // An uneven step, so that rows that repeat with some period are not met at one phase.
    const offset = Math.floor((i + ((i * Math.SQRT2) % 1)) * gap) * rowBytes;
    for (; offset - passed >= spans[span][1] - spans[span][0]; span++) passed += spans[span][1] - spans[span][0];
    sample[i] = heap.view.getBigUint64(spans[span][0] + offset - passed + SORT_ROW.prefix, true);
  }
  sample.sort();
  const floors = [0n];
  for (let i = SAMPLES_PER_BUCKET; i < sample.length; i += SAMPLES_PER_BUCKET) {
    const floor = sample[i] === sample[i - SAMPLES_PER_BUCKET] && sample[i] < LARGEST_PREFIX ? [0n, 1n] : [0n];
    for (const step of floor) if (sample[i] + step > floors.at(-1)!) floors.push(sample[i] + step);
  }
  return floors;
}

/** Groups neighbouring spans until each group has `length` bytes. */
function piecesOf(spans: readonly Span[], length: number): Span[][] {
  const pieces: Span[][] = [];
  let missing = 0;
  for (const span of spans) {
    if (missing <= 0) {
      pieces.push([]);
      missing = length;
    }
    pieces.at(-1)!.push(span);
    missing -= span[1] - span[0];
  }
  return pieces;
}
