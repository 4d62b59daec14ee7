import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import { JOIN_ROW, JOIN_TABLE, UNMATCHABLE } from './structs.js';

// A join table chains its rows from a directory, with a filter in front that answers most misses from the cache.
// A dense integer key has an exact filter, and its rank among the set bits is its directory slot: a perfect hash that
// keeps keys in order and needs no key comparison.

/** The fields of a table's header, loaded once for a whole loop. */
export type JoinIndex = Readonly<Record<'directory' | 'shift' | 'filter' | 'filterShift' | 'ranks' | 'isPacked', I32>>;

export function loadJoinIndex(fn: FunctionBuilder, table: I32): JoinIndex {
  const field = (name: keyof JoinIndex): I32 => fn.let(table.loadI32(JOIN_TABLE[name]));
  return {
    directory: field('directory'),
    shift: field('shift'),
    filter: field('filter'),
    filterShift: field('filterShift'),
    ranks: field('ranks'),
    isPacked: field('isPacked'),
  };
}

export function mayHoldHash(fn: FunctionBuilder, index: JoinIndex, hash: I32): I32 {
  const bits = fn.let(bloomBits(hash));
  return bloomWord(index, hash).loadI64().and(bits).eq(bits);
}

export function hashSlot({ directory, shift }: JoinIndex, hash: I32): I32 {
  return directory.add(hash.shrU(shift).shl(2));
}

export function holdsDenseKey(index: JoinIndex, key: I32): I32 {
  return denseWord(index, key).loadI64().shrU(key.toI64U()).toI32().and(1);
}

/** The first row that has a key, which the table must hold. */
export function denseHead(fn: FunctionBuilder, index: JoinIndex, key: I32, rowBytes: number): I32 {
  const rank = fn.let(denseRank(index, key));
  const head = fn.variable(packedRow(index, rank, i32(rowBytes)));
  fn.if(index.isPacked.not(), () => head.set(index.directory.add(rank.shl(2)).loadI32()));
  return head;
}

/** The row after this one in its chain, or 0. */
export function nextRow({ isPacked }: JoinIndex, row: I32): I32 {
  return row.loadI32(JOIN_ROW.next).and(isPacked.sub(1));
}

function denseRank(index: JoinIndex, key: I32): I32 {
  const before = denseWord(index, key).loadI64().and(bit(key).sub(1)).countOnes().toI32();
  return index.ranks.add(key.shrU(6).shl(2)).loadI32().add(before);
}

/** Its header would lie in the rows before it. */
function packedRow({ directory }: JoinIndex, rank: I32, rowBytes: I32): I32 {
  return directory.add(rank.mul(rowBytes.sub(JOIN_ROW.matched))).sub(JOIN_ROW.matched);
}

// Shifts take their count modulo 64.
const bit = (position: I32): I64 => i64(1).shl(position.toI64U());
const bloomBits = (hash: I32): I64 => bit(hash).or(bit(hash.shrU(6)));
const bloomWord = ({ filter, filterShift }: JoinIndex, hash: I32): I32 => filter.add(hash.shrU(filterShift).shl(3));
const denseWord = ({ filter }: JoinIndex, key: I32): I32 => filter.add(key.shrU(6).shl(3));

/** A pass over a range of rows. Several threads may run one on the same table. */
function rowPass(
  name: string,
  visit: (fn: FunctionBuilder, index: JoinIndex, row: I32, hash: I32, rowBytes: I32) => void,
): Routine {
  return routine(name, ['i32', 'i32', 'i32', 'i32'], [], (fn, [start, end, rowBytes, table]) => {
    const index = loadJoinIndex(fn, table);
    fn.for(start, end, rowBytes, (row, next) => {
      fn.jumpIf(row.loadI32(JOIN_ROW.next).eq(UNMATCHABLE), next);
      visit(fn, index, row, fn.let(row.loadI32(JOIN_ROW.hash)), rowBytes);
    });
  });
}

function setBits(fn: FunctionBuilder, address: I32, bits: I64): void {
  fn.if(address.loadI64().and(bits).ne(bits), () => fn.atomic('or', address, bits));
}

function chain(fn: FunctionBuilder, slot: I32, row: I32): void {
  fn.store(row, JOIN_ROW.next, fn.atomic('exchange', slot, row));
}

export const indexHashed = rowPass('indexHashed', (fn, index, row, hash) => {
  setBits(fn, bloomWord(index, hash), bloomBits(hash));
  chain(fn, hashSlot(index, hash), row);
});

export const markDenseKeys = rowPass('markDenseKeys', (fn, index, _, key) =>
  setBits(fn, denseWord(index, key), bit(key)),
);

export const indexDense = rowPass('indexDense', (fn, index, row, key) =>
  chain(fn, index.directory.add(denseRank(index, key).shl(2)), row),
);

export const packDense = rowPass('packDense', (fn, index, row, key, rowBytes) => {
  const target = fn.let(packedRow(index, denseRank(index, key), rowBytes));
  fn.for(i32(JOIN_ROW.matched), rowBytes, 4, (at) => fn.store(target.add(at), 0, row.add(at).loadI32()));
});

/** Fills the table's ranks from its filter, and gives the number of distinct keys. */
export const rankDenseKeys = routine('rankDenseKeys', ['i32', 'i32'], ['i32'], (fn, [table, wordCount]) => {
  const { filter, ranks } = loadJoinIndex(fn, table);
  const total = fn.variable(i32(0));
  fn.for(i32(0), wordCount, 1, (word) => {
    fn.store(ranks.add(word.shl(2)), 0, total);
    total.set(total.add(filter.add(word.shl(3)).loadI64().countOnes().toI32()));
  });
  fn.return(total);
});
