import { DataType } from 'apache-arrow';
import { openDuckDB, quoted } from '../../bench/duckdb.js';

/**
 * What a query must return: its rows without the LIMIT, in groups that tie under its ORDER BY.
 *
 * A sort key need not be among the columns. So the query runs twice, with ties broken in opposite directions, and a
 * group ends wherever both runs have given the same rows.
 */
export async function referenceAnswer(connection, sql) {
  const [, unlimited, limit] = /^(.*?)(?:\s+LIMIT\s+(\d+))?[\s;]*$/is.exec(sql);
  const { columnCount } = await connection.prepare(unlimited);
  const [forward, backward] = [
    await rowsFrom(connection, withTiesBroken(unlimited, columnCount, 'ASC NULLS LAST')),
    await rowsFrom(connection, withTiesBroken(unlimited, columnCount, 'DESC NULLS FIRST')),
  ];
  return { groups: tiedGroups(forward, backward), count: Math.min(Number(limit ?? Infinity), forward.length) };
}

function withTiesBroken(sql, columnCount, direction) {
  let outermost = sql;
  while (/\([^()]*\)/.test(outermost)) outermost = outermost.replace(/\([^()]*\)/g, ' ');
  const keys = Array.from({ length: columnCount }, (_, i) => `${i + 1} ${direction}`);
  return `${sql}\n${/\bORDER\s+BY\b/i.test(outermost) ? ',' : 'ORDER BY'} ${keys.join(', ')}`;
}

/** Floats stay numbers; everything exact becomes text. */
async function rowsFrom(connection, sql) {
  const reader = await connection.runAndReadAll(sql);
  const isFloat = reader.columnTypes().map((type) => ['DOUBLE', 'FLOAT'].includes(String(type)));
  return reader.getRows().map((row) => row.map((cell, i) => (cell === null || isFloat[i] ? cell : `${cell}`)));
}

function tiedGroups(forward, backward) {
  const surplus = new Map();
  const count = (row, change) => {
    const key = JSON.stringify(row.map((cell) => (typeof cell === 'number' ? cell.toPrecision(9) : cell)));
    const total = (surplus.get(key) ?? 0) + change;
    if (total === 0) surplus.delete(key);
    else surplus.set(key, total);
  };
  const groups = [];
  for (const [i, row] of forward.entries()) {
    if (surplus.size === 0) groups.push([]);
    groups.at(-1).push(row);
    count(row, 1);
    count(backward[i], -1);
  }
  if (surplus.size > 0) throw new Error('DuckDB gives different rows each time that it runs the query');
  return groups;
}

/**
 * Says how an Arrow table differs from the reference; undefined when they agree. `slack` is the error allowed to a
 * decimal that stands for a float, in units of its last digit. One that `isTruncated` is the float cut toward zero.
 */
export function difference({ groups, count }, table, { slack = 0.5, isTruncated = false } = {}) {
  if (table.numRows !== count) return `${table.numRows} rows, expected ${count}`;
  const remaining = groups.values();
  let candidates = [];
  for (const [position, row] of rowsOf(table).entries()) {
    if (candidates.length === 0) candidates = [...remaining.next().value];
    const match = candidates.findIndex(
      (want) => want.length === row.length && want.every((x, i) => same(x, row[i], slack, isTruncated)),
    );
    if (match < 0) return `row ${position} is ${printed(row)}, expected ${printed(candidates[0])}`;
    candidates.splice(match, 1);
  }
  return undefined;
}

function printed(row) {
  return row.map(String).join(' | ');
}

function same(want, got, slack, isTruncated) {
  if (want === null || got === null) return want === got;
  if (typeof want === 'string' && typeof got === 'string')
    return withoutTrailingZeros(want) === withoutTrailingZeros(got);
  if (Object.is(Number(want), Number(got))) return true;
  // DuckDB divides and averages as doubles; a plan may round the quotient to a declared scale.
  const unit = typeof got === 'string' ? 10 ** -(got.split('.')[1]?.length ?? 0) : 0;
  const middle = Number(got) + (isTruncated ? (Math.sign(want) * unit) / 2 : 0);
  return Number.isFinite(Number(want)) && Math.abs(want - middle) <= slack * unit + 1e-9 * Math.abs(want);
}

function withoutTrailingZeros(text) {
  return /^-?\d+\.\d+$/.test(text) ? text.replace(/\.?0+$/, '') : text;
}

export function rowsOf(table) {
  const columns = table.schema.fields.map(({ type }, i) => Array.from(table.getChildAt(i), (x) => cellOf(x, type)));
  return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column[row]));
}

function cellOf(value, type) {
  if (value === null || DataType.isFloat(type)) return value;
  if (DataType.isDate(type)) return new Date(value).toISOString().slice(0, 10);
  if (!DataType.isDecimal(type)) return String(value);
  const [, sign, digits] = /^(-?)(\d+)$/.exec(String(value));
  const padded = digits.padStart(type.scale + 1, '0');
  return type.scale === 0 ? sign + digits : `${sign}${padded.slice(0, -type.scale)}.${padded.slice(-type.scale)}`;
}

/** A DuckDB connection with a view of each table. */
export async function duckdbOver(tables, threads) {
  const duckdb = await openDuckDB(threads);
  for (const [table, path] of Object.entries(tables)) {
    await duckdb.run(`CREATE VIEW ${table} AS FROM read_parquet(${quoted(path)})`);
  }
  return duckdb;
}
