/** Byte offsets in the structures that generated code and the runtime both touch. Fields are 32 bits unless noted. */

/** The start of memory holds the allocator's state. A read through a null row pointer lands there harmlessly. */
export const STATIC_DATA_START = 1024;

/** Byte strings are read and copied 16 bytes at a time, so every buffer is followed by this much slack. */
export const SLACK_BYTES = 32;

export const MOST_MORSEL_ROWS = 8192;

/** Append-only storage in a list of blocks, newest first. All zero when empty. */
export const ARENA = { cursor: 0, limit: 4, newest: 8, bytes: 16 } as const;

/** What one thread has gathered for one breaker. The stride keeps threads off each other's cache lines. */
export const LANE_STATE = {
  rows: 0,
  /** An arena for the rows' strings and lists. */
  heap: 16,
  directory: 32,
  /** 32 minus the log of the directory's size. */
  shift: 36,
  groupCount: 40,
  /** The last of the top k rows so far, or 0. */
  boundRow: 44,
  /** 64 bits: the complement of the last sort prefix that can still reach the top k. */
  bound: 48,
  bytes: 128,
} as const;

/** One task's private state. Its pipeline's own fields follow. */
export const FRAME = {
  /** An arena for values that live during one call. */
  scratch: 0,
  /** 64 bits: the position of the next row in the pipeline's order. */
  sequence: 16,
  /** A bit for each condition on the table that the task's guarantee proves. */
  proven: 24,
  bytes: 32,
} as const;

/**
 * Where a vector's buffers are. `validity` is 0 if it has no nulls. The `values` of a list or a struct are its children's
 * VECTORs, one after the other, and a struct's `offsets` are anything but 0. A vector of strings or nested values that is
 * computed row by row has 0 for `offsets`. Its `values` are cells, each the parts of one datum.
 */
export const VECTOR = { values: 0, offsets: 4, validity: 8, bytes: 12 } as const;

/** In a frame: where a column of the current morsel is. */
export const INPUT_COLUMN = VECTOR;

/**
 * An INPUT_COLUMN that may carry a dictionary. If the morsel's does, the VECTOR's values and offsets are the entries', and
 * each has a slot for its results. Otherwise these fields are 0. `unknown` always is: it stands for every result's state.
 */
export const DICTIONARY_INPUT = { codes: 12, resident: 16, slots: 20, unknown: 24, bytes: 28 } as const;

/** A dictionary in a lane's memory. `room` is what `heap` may yet take. A table of ENTRY_RESULTs for each expression follows. */
export const RESIDENT = { room: 0, heap: LANE_STATE.heap, bytes: 32 } as const;

/** `state` is 0, `known`, or `claimed` plus the row that is computing it in a rehearsal. `isNull` is one byte. */
export const ENTRY_RESULT = { state: 0, isNull: 4, value: 8, known: 1, claimed: 2 } as const;

/** In a frame: three arenas that collect an output column, and the bytes or elements written to it so far. */
export const OUTPUT_COLUMN = { values: 0, offsets: 16, validity: 32, length: 48, bytes: 56 } as const;

/** A value passed to or from a plain definition: an i128, an f64, or a datum's 32-bit parts. */
export const SLOT = { value: 0, isNull: 16, bytes: 24 } as const;

/** In a group's row: its list, for an aggregate that is computed by its plain definition. */
export const GROUP_LIST = { head: 0, tail: 4, bytes: 8 } as const;

/** One row, whose slots follow, or one task's state, whose `length` bytes follow. */
export const LIST_NODE = { next: 0, length: 4, sequence: 8, bytes: 16 } as const;

export const JOIN_TABLE = {
  directory: 0,
  shift: 4,
  /** 64-bit words: a Bloom filter or, for a dense key, one bit for each possible key. */
  filter: 8,
  filterShift: 12,
  /** For a dense key: how many bits are set before each word of the filter. */
  ranks: 16,
  hasRows: 20,
  hasNullKey: 24,
  /** 1 where dense keys are unique. The directory then holds the rows themselves, without their headers. */
  isPacked: 28,
  bytes: 32,
} as const;

/** `hash` holds a dense key's distance from the least key. `matched` is one byte. */
export const JOIN_ROW = { next: 0, hash: 4, matched: 8 } as const;

/** As a join row's `next`: the key can match nothing, so the row stays out of the table. */
export const UNMATCHABLE = 1;

/** `hash` holds a dense key's slot. `merged` is one byte, set once another thread's row has absorbed this one. */
export const GROUP_ROW = { hash: 0, merged: 4, bytes: 5 } as const;

/** Both are 64 bits. */
export const SORT_ROW = { prefix: 0, sequence: 8, bytes: 16 } as const;

/** What sorting moves: a copy of the row's prefix, and its address. A window notes a rank in the spare word. */
export const SORT_ENTRY = { prefix: 0, row: 8, denseRank: 12, bytes: 16 } as const;

/**
 * Some of a sort's rows, as one call distributes them. `spans` lists pairs of addresses, `buckets` gets 16 bits for each
 * row, and `places` has a word for each bucket: first its length, and then where its next entry goes.
 */
export const SORT_PIECE = {
  spans: 0,
  spansEnd: 4,
  buckets: 8,
  places: 12,
  /** Each bucket's least prefix, and half of that list's length in bytes. */
  floors: 16,
  widestStep: 20,
  bytes: 24,
} as const;

/** A window's sorted entries, and a WINDOW_PLACE for each. */
export const WINDOW_TABLE = { entries: 0, places: 4, count: 8, bytes: 12 } as const;

export const WINDOW_PLACE = { partitionStart: 0, partitionEnd: 4, peerStart: 8, peerEnd: 12, bytes: 16 } as const;
