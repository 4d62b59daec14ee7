import type { FrameSite } from '../../compiler/codegen/program.js';
import type { Accumulator, AggregateFunction, Slider } from '../../ir/functions.js';
import { type Value, valueKey } from '../../ir/values.js';
import { SLOT, SORT_ENTRY, WINDOW_TABLE } from '../../kernels/emit/structs.js';
import type { Heap } from '../memory/heap.js';
import { slotReader } from './slots.js';

type Row = readonly Value[];

/** Aggregates a partition's rows from `start` up to `end`. */
type Fold = (start: number, end: number) => Value;

/** Runs an aggregate's plain definition over the frames of a window. It keeps one partition's arguments at a time. */
export function frameFolder(heap: Heap, site: FrameSite, fn: AggregateFunction): (slots: number) => Value {
  const accumulator = fn.implement(site.signature, site.limits);
  const readers = site.signature.args.map((type) => slotReader(heap, type));
  const rowAt = (position: number): Row => {
    const row = heap.get(heap.get(site.table + WINDOW_TABLE.entries) + position * SORT_ENTRY.bytes + SORT_ENTRY.row);
    return readers.map((read, i) => read(row + site.slots + i * SLOT.bytes));
  };
  const foldOver = (rows: readonly Row[]): Fold => {
    const canSlide = accumulator.slider || (fn.compact && site.distinct && !fn.ordered);
    if (!canSlide)
      return fn.compact && !site.distinct ? mergeRuns(rows, accumulator) : foldEach(rows, accumulator, site.distinct);
    const sliderOver = (own: readonly Row[]): Slider => accumulator.slider?.(own) ?? treeSlider(own, accumulator);
    return slide(site.distinct ? distinctSlider(rows, sliderOver) : sliderOver(rows));
  };
  let partition: { start: number; fold: Fold } | undefined;
  let last: { start: number; end: number; value: Value } | undefined;
  return (slots) => {
    const [first, after, start, end] = [0, 1, 2, 3].map((i) => heap.get(slots + i * SLOT.bytes));
    if (last?.start === start && last.end === end) return last.value;
    if (partition?.start !== first) {
      const rows = Array.from({ length: after - first }, (_, i) => rowAt(first + i));
      partition = { start: first, fold: foldOver(rows) };
    }
    last = { start, end, value: partition.fold(start - first, Math.max(start, end) - first) };
    return last.value;
  };
}

function foldEach(rows: readonly Row[], accumulator: Accumulator, distinct: boolean): Fold {
  return (start, end) => {
    const seen = new Set<string>();
    const kept = rows.slice(start, end).filter((row) => !distinct || seen.size < seen.add(valueKey(row)).size);
    return accumulator.finish(kept.reduce((state, row) => accumulator.update(state, row), accumulator.create()));
  };
}

const LEAF_ROWS = 8;

/** A segment tree whose nodes are computed when first needed. It merges in the order of the rows. */
function mergeRuns(rows: readonly Row[], accumulator: Accumulator): Fold {
  const nodes = new Map<number, unknown>();
  const absorb = (state: unknown, node: number, from: number, to: number, start: number, end: number): unknown => {
    if (end <= from || to <= start) return state;
    if (from < start || end < to) return descend(state, node, from, to, start, end);
    if (!nodes.has(node)) nodes.set(node, descend(accumulator.create(), node, from, to, from, to));
    return accumulator.merge(state, nodes.get(node));
  };
  const descend: typeof absorb = (state, node, from, to, start, end) => {
    if (to - from <= LEAF_ROWS) {
      return rows
        .slice(Math.max(from, start), Math.min(to, end))
        .reduce((sum, row) => accumulator.update(sum, row), state);
    }
    const middle = (from + to) >>> 1;
    return absorb(absorb(state, 2 * node, from, middle, start, end), 2 * node + 1, middle, to, start, end);
  };
  return (start, end) => accumulator.finish(absorb(accumulator.create(), 1, 0, rows.length, start, end));
}

/** Moves from the last frame to the next. Constant offsets move both ends forward, so each row enters and leaves once. */
function slide(slider: Slider): Fold {
  let [low, high] = [0, 0];
  return (start, end) => {
    while (high < end) slider.change(high++, 1);
    while (low > start) slider.change(--low, 1);
    while (high > end) slider.change(--high, -1);
    while (low < start) slider.change(low++, -1);
    return slider.finish();
  };
}

/** Shows each distinct row once, for as long as the frame has a copy of it. */
function distinctSlider(rows: readonly Row[], sliderOver: (distinct: readonly Row[]) => Slider): Slider {
  const ids = new Map<string, number>();
  const distinct: Row[] = [];
  const idOf = rows.map((row) => {
    const key = valueKey(row);
    if (!ids.has(key)) ids.set(key, distinct.push(row) - 1);
    return ids.get(key)!;
  });
  const copies = new Int32Array(distinct.length);
  const { change, finish } = sliderOver(distinct);
  return {
    change(row, by) {
      if ((copies[idOf[row]] += by) === Math.max(by, 0)) change(idOf[row], by);
    },
    finish,
  };
}

/** A tree of states with a leaf for each row. It merges in no particular order. */
function treeSlider(rows: readonly Row[], accumulator: Accumulator): Slider {
  const size = rows.length;
  const present = new Int8Array(size);
  const states = new Map<number, unknown>();
  const mergeAll = (...nodes: number[]): unknown =>
    nodes.reduce((state: unknown, node) => {
      if (node >= size) return present[node - size] ? accumulator.update(state, rows[node - size]) : state;
      if (!states.has(node)) states.set(node, mergeAll(2 * node, 2 * node + 1));
      return accumulator.merge(state, states.get(node));
    }, accumulator.create());
  return {
    change(row, by) {
      present[row] += by;
      for (let node = (size + row) >>> 1; states.delete(node); node >>>= 1);
    },
    finish: () => accumulator.finish(mergeAll(1)),
  };
}
