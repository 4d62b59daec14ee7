import type { SortPlan } from '../../compiler/codegen/program.js';
import { SORT_ENTRY } from '../../kernels/emit/structs.js';
import type { SizedCall } from '../dispatcher.js';
import { cutSpans, lengthOf, type Span } from '../memory/arenas.js';
import type { BreakerState } from './breaker-state.js';
import { rowsInInputOrder } from './input-order.js';
import { distribute } from './sort-buckets.js';

/** Sorting a row costs about as much as scanning this many. */
const SORT_WEIGHT = 8;
/** Merging rows whose prefixes tie is slow, so this many runs of them are sorted as one. */
const TIED_RUNS = 8;
/** So few are merged sooner than they are distributed. */
const FEW_RUNS = 2;

/**
 * Distributes the rows into buckets, sorts runs of up to `runRows` entries, which fit the cache, and merges the runs
 * of any bucket that has several. Every pass is parallel.
 */
export async function finishSort(
  state: BreakerState,
  plan: SortPlan,
  runRows: number,
  signal: AbortSignal,
): Promise<void> {
  const { rowBytes, limit } = plan;
  const spans = limit < Infinity ? state.rows() : rowsInInputOrder(state, rowBytes);
  const length = (lengthOf(spans) / rowBytes) * SORT_ENTRY.bytes;
  const runLength = runRows * SORT_ENTRY.bytes;
  const entries = state.allocate(length);
  let unsorted: Span[] = [[entries, entries + length]];
  if (length <= FEW_RUNS * runLength) {
    await collect(state, spans, rowBytes, entries, signal);
  } else {
    const buckets = await distribute(state, spans, rowBytes, entries, runRows, signal);
    unsorted = buckets.filter(({ hasOnePrefix }) => !hasOnePrefix || plan.breaksTies).map(({ span }) => span);
  }
  const sortedLength = plan.breaksTies ? TIED_RUNS * runLength : runLength;
  const runs = cutSpans(unsorted, sortedLength).map(([from, to]) => ({
    args: [from, to],
    rows: (SORT_WEIGHT * (to - from)) / SORT_ENTRY.bytes,
  }));
  await state.dispatcher.callAll(plan.sortRun, runs, signal);
  const unmerged = unsorted.filter(([start, end]) => end - start > sortedLength);
  if (unmerged.length > 0) await mergeRuns(state, plan, unmerged, sortedLength, runLength, signal);
  state.output = { spans: [[entries, entries + Math.min(length, limit * SORT_ENTRY.bytes)]], stride: SORT_ENTRY.bytes };
}

function collect(
  { dispatcher }: BreakerState,
  spans: readonly Span[],
  rowBytes: number,
  entries: number,
  signal: AbortSignal,
): Promise<void> {
  let filled = entries;
  const calls = spans.map(([start, end]): SizedCall => {
    const rows = (end - start) / rowBytes;
    filled += rows * SORT_ENTRY.bytes;
    return { args: [start, end, rowBytes, filled - rows * SORT_ENTRY.bytes], rows };
  });
  return dispatcher.callAll('collectEntries', calls, signal);
}

/** Merges each span's runs in pairs, to and fro between the span and a spare block, and ends in the span. */
async function mergeRuns(
  state: BreakerState,
  { mergePart }: SortPlan,
  spans: readonly Span[],
  sortedLength: number,
  runLength: number,
  signal: AbortSignal,
): Promise<void> {
  const spare = state.allocate(lengthOf(spans));
  let free = spare;
  let merges = spans.map(([start, end]) => {
    free += end - start;
    return { home: start, source: start, target: free - (end - start), length: end - start };
  });
  for (let width = sortedLength; merges.length > 0; width *= 2) {
    const parts = merges.flatMap(({ source, target, length }) =>
      cutSpans([[0, length]], runLength).map(([from, to]): SizedCall => {
        const left = from - (from % (2 * width));
        const [right, end] = [left + width, left + 2 * width].map((offset) => source + Math.min(offset, length));
        return {
          args: [source + left, right, end, target + left, from - left, to - left],
          rows: (to - from) / SORT_ENTRY.bytes,
        };
      }),
    );
    await state.dispatcher.callAll(mergePart, parts, signal);
    // A merge of one run only copies it.
    merges = merges
      .map((merge) => ({ ...merge, source: merge.target, target: merge.source }))
      .filter(({ home, source, length }) => length > 2 * width || source !== home);
  }
  state.free(spare);
}
