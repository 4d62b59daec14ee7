/**
 * What a plan must return, from the SQL that it was made from.
 *
 * The reference query is not the one that is timed. It has no LIMIT, because any of the rows that tie at the cut
 * are right. And it rounds averages to the decimal type that the plans declare, where DuckDB would keep a double:
 * Q17 and Q22 compare rows with an average, so the rounding decides which rows count.
 */
export function referenceAnswer(connection, sql) {
  return answerOf(connection, sql.replace(/\bavg\(\w+\)/gi, 'CAST($& AS DECIMAL(15, 2))'), 0.5);
}

/** What a peer must return. SQL leaves it free to choose a quotient's scale, and to truncate rather than round. */
export function peerReferenceAnswer(connection, sql) {
  return answerOf(connection, sql, 1);
}

/** `slack` is how far a quotient may be off, in units of its last digit. */
async function answerOf(connection, sql, slack) {
  const [, unlimited, limit] = /^(.*?)(?:\s+LIMIT\s+(\d+))?[\s;]*$/is.exec(sql);
  const reader = await connection.runAndReadAll(unlimited);
  const names = reader.columnNames();
  const order = /\bORDER BY\s+([^()]*)$/i.exec(unlimited)?.[1].split(',') ?? [];
  const sortColumns = order.map((key) => names.indexOf(/\w+/.exec(key)[0]));
  if (sortColumns.includes(-1)) throw new Error(`a sort key of "${order}" is not among the columns ${names}`);
  // Doubles stay numbers; everything exact becomes text.
  const isDouble = reader.columnTypes().map((type) => String(type) === 'DOUBLE');
  const rows = reader.getRows().map((row) => row.map((cell, i) => (cell === null || isDouble[i] ? cell : `${cell}`)));
  return { rows, sortColumns, limit: Number(limit ?? Infinity), slack };
}

/** Says how `rows`, whose cells are text or null, differ from the reference; undefined when they agree. */
export function difference({ rows: reference, sortColumns, limit, slack }, rows) {
  const count = Math.min(limit, reference.length);
  if (rows.length !== count) return `${rows.length} rows, expected ${count}`;
  const tied = (a, b) => sortColumns.every((column) => a[column] === b[column]);
  let candidates = [];
  let next = 0;
  for (const [position, row] of rows.entries()) {
    if (position === next) {
      while (next < reference.length && tied(reference[position], reference[next])) next++;
      candidates = reference.slice(position, next);
    }
    const match = candidates.findIndex(
      (want) => want.length === row.length && want.every((x, i) => same(x, row[i], slack)),
    );
    if (match < 0) return `row ${position} is ${row.join(' | ')}, expected ${candidates[0].join(' | ')}`;
    candidates.splice(match, 1);
  }
  return undefined;
}

function same(want, got, slack) {
  if (want === null || got === null) return want === got;
  if (typeof want === 'string') return withoutTrailingZeros(want) === withoutTrailingZeros(got);
  // DuckDB divides decimals as doubles; the plan rounds the quotient to its declared scale.
  const allowed = slack * 10 ** -(got.split('.')[1]?.length ?? 0);
  return Math.abs(want - Number(got)) <= allowed + 1e-12 * Math.abs(want);
}

function withoutTrailingZeros(text) {
  return /^-?\d+\.\d+$/.test(text) ? text.replace(/\.?0+$/, '') : text;
}
