import { ARENA } from '../../kernels/emit/structs.js';
import type { Heap } from './heap.js';

/** Addresses from `start` up to `end`. */
export type Span = readonly [start: number, end: number];

const FIRST_BLOCK_BYTES = 3900;
const LARGEST_BLOCK_BYTES = 262_000;

/** Appends `length` bytes in a new block. */
export function growArena(heap: Heap, arena: number, length: number): number {
  const previous = heap.get(arena + ARENA.newest);
  const usual = previous ? Math.min(4 * heap.capacity(previous), LARGEST_BLOCK_BYTES) : FIRST_BLOCK_BYTES;
  const block = heap.allocate(Math.max(length, usual));
  if (previous) heap.setEnd(previous, heap.get(arena + ARENA.cursor));
  heap.setLink(block, previous);
  heap.set(arena + ARENA.newest, block);
  heap.set(arena + ARENA.cursor, block + length);
  heap.set(arena + ARENA.limit, block + heap.capacity(block));
  return block;
}

export function appendToArena(heap: Heap, arena: number, length: number): number {
  const cursor = heap.get(arena + ARENA.cursor);
  if (length > heap.get(arena + ARENA.limit) - cursor) return growArena(heap, arena, length);
  heap.set(arena + ARENA.cursor, cursor + length);
  return cursor;
}

/** The arena's content, oldest first. */
export function spansOf(heap: Heap, arena: number): Span[] {
  const spans: Span[] = [];
  for (let block = heap.get(arena + ARENA.newest); block !== 0; block = heap.link(block)) {
    spans.push([block, spans.length === 0 ? heap.get(arena + ARENA.cursor) : heap.end(block)]);
  }
  return spans.reverse();
}

export function lengthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** Empties the arena and gives its blocks, which the caller must release. */
export function detachArena(heap: Heap, arena: number): number[] {
  const blocks = spansOf(heap, arena).map(([block]) => block);
  for (const field of [ARENA.cursor, ARENA.limit, ARENA.newest]) heap.set(arena + field, 0);
  return blocks;
}

export function clearArena(heap: Heap, arena: number): void {
  if (heap.get(arena + ARENA.newest) !== 0) for (const block of detachArena(heap, arena)) heap.release(block);
}

/** Cuts spans into pieces of at most `length` bytes. */
export function cutSpans(spans: readonly Span[], length: number): Span[] {
  const pieces: Span[] = [];
  for (const [start, end] of spans)
    for (let at = start; at < end; at += length) pieces.push([at, Math.min(end, at + length)]);
  return pieces;
}
