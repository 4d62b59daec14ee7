/** Byte offsets in an automaton's tables and in a search's workspace. Fields are 32 bits unless noted. */

/** All offsets that it holds are from its own start. */
export const AUTOMATON = {
  literal: 0,
  /** 0 without a required literal. */
  literalLength: 4,
  literalIsPrefix: 8,
  /** The size of the spans that a search fills. */
  spanBytes: 12,
  /** The row to start in, at the start of a text. */
  firstRow: 16,
  /** Whether an empty match right after another match is passed over. */
  skipsAbutting: 20,
  /** For each byte, the row to start in after it. Where the whole character decides, minus a row whose cells lead there. */
  rowAfter: 24,
  /** For each byte, its offset in a row. A negative one leads to 64 more entries, for the next byte. */
  columns: 24 + 1024,
  bytes: 24 + 2048,
} as const;

/** One state. */
export const ROW = {
  /** Pairs of bytes: the first value of a range, and how many follow. Only bytes in these ranges leave the state. */
  exits: 0,
  atEnd: 8,
  /** The cell of continuation bytes, which change nothing: a character is consumed at its first byte. */
  continuation: 16,
  classes: 24,
} as const;

export const EXIT_RANGES = 3;

/** One transition. `action` has flags in its low byte, and the offset of its links above that. */
export const CELL = { row: 0, action: 4, bytes: 8 } as const;

export const ACTION = {
  /** A match ends before this character. */
  match: 1,
  stop: 2,
  /** The next state has `exits`. */
  skip: 4,
  /** It goes in the trace. The value is the size of an entry there. */
  trace: 8,
  /** No thread that began earlier is left, so the trace starts anew. */
  restart: 16,
  /** The next state was not built. */
  giveUp: 32,
} as const;

/** A cell's first link is that of its match, and one for each thread follows. `parent` is an offset among links. */
export const LINK = { parent: 0, saves: 4, bytes: 8 } as const;

/** The addresses of a match or a group. Both are 0 for a group that takes no part. */
export const SPAN = { start: 0, end: 4, bytes: 8 } as const;

/** Beside the whole match. `saves` has two bits for each. */
export const MOST_GROUPS = 15;

export const TRACE_ENTRY = { action: 0, position: 4, bytes: 8 } as const;

export const WORKSPACE = { spans: 0, trace: (MOST_GROUPS + 1) * SPAN.bytes } as const;

export const LONGEST_TRACE = 1 << 14;

/** A piece of a replacement: bytes, or with a negative length the span at the offset `source`. */
export const PIECE = { source: 0, length: 4, bytes: 8 } as const;

/** In place of a count or a length: the row is left to the plain definition. */
export const GAVE_UP = -1;

/** A longer result is left to the plain definition, so that no length overflows. */
export const LONGEST_RESULT = 1 << 27;
