// The columns that cases read: a type, and DuckDB's SQL for a value from `x`, a seeded number for each row and column.
// `word` gives ASCII or other scripts, as the case asks.

export const MACROS = (isAscii) => `
  CREATE OR REPLACE MACRO pick(x, salt, n) AS (hash(x + salt) % n::UBIGINT)::BIGINT;
  CREATE OR REPLACE MACRO word(x, salt) AS ${
    isAscii
      ? "['amber','Birch','copper','delta','Ember','field','granite','HARBOUR']"
      : "['ámbar','Берёза','χαλκός','delta','Émbolo','野原','graníť','ГАВАНЬ']"
  }[1 + pick(x, salt, 8)] || pick(x, salt + 1, 500);`;

const INSTANT = "TIMESTAMP '2015-01-01' + to_microseconds(pick(x, 0, 315360000000000))";

export const COLUMNS = {
  i32: { type: 'i32', sql: '(1 + pick(x, 0, 30000))::INTEGER' },
  i64: { type: 'i64', sql: '1 + pick(x, 0, 1000000000)' },
  fp64: { type: 'fp64', sql: '(1 + pick(x, 0, 999999)) / 1000000' },
  decimal: { type: 'decimal<15,2>', sql: '((1 + pick(x, 0, 10000000)) / 100)::DECIMAL(15,2)' },
  bool: { type: 'bool', sql: 'pick(x, 0, 2) = 0' },
  string: { type: 'string', sql: "word(x, 0) || ' ' || word(x, 2) || ' ' || word(x, 4)", hasScripts: true },
  date: { type: 'date', sql: "DATE '2015-01-01' + pick(x, 0, 3650)::INTEGER" },
  timestamp: { type: 'timestamp<6>', sql: INSTANT },
  timestamp_tz: { type: 'timestamp_tz<6>', sql: `(${INSTANT})::TIMESTAMPTZ` },
  time: { type: 'time<6>', sql: `(${INSTANT})::TIME` },
  list: {
    type: 'list<i64?>',
    sql: '[pick(x, 0, 99), pick(x, 1, 99), pick(x, 2, 99), pick(x, 3, 99)][1 : 1 + pick(x, 4, 4)]',
  },
};

/** An argument that is a constant: our value, its type, and DuckDB's SQL for it. */
export function constant(value, type = typeof value === 'string' ? 'string' : 'i32', sql) {
  return { value, type, sql: sql ?? (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value)) };
}

/** Parquet has no columns of these types. */
export const CONSTANTS = [
  constant(14, 'interval_year', 'INTERVAL 14 MONTH'),
  constant(90_000_000_000n, 'interval_day<6>', 'INTERVAL 25 HOUR'),
  constant([1, 86_400_000_000n], 'interval_compound<6>', "INTERVAL '1 month 1 day'"),
];
