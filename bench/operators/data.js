import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cache } from '../cache.js';
import { quoted } from '../duckdb.js';

/** A string key is this and then the digits of the integer key. */
export const KEY_PREFIX = 'customer-';

const WORDS =
  'amber barley copper dusty early flour grain heavy iron jolly kiln lower mill narrow oaken pond quiet river stone timber upper valley wheel yeast';
const PRIME = 2654435761;

// A table is `{ name, sql }`. Its rows depend only on its name and their number.

/** `id`, `key` and `value`. The shape is uniform, sparse (integers far apart), nulls (a tenth) or skewed (Zipf). */
export function facts(rows, keys, type, shape) {
  const zipf = `floor(pow(${keys}, hash(n, 'skew') % 1000000007 / 1000000007))::BIGINT * ${PRIME} % ${keys}`;
  const key = keyOf(shape === 'skewed' ? zipf : `n % ${keys}`, type, shape);
  const value = `(hash(n, 'value') % 1000000)::INTEGER`;
  return {
    name: `facts-${rows}-${keys}-${type}-${shape}`,
    sql: `SELECT id, ${nullable(key, shape)} AS key, ${nullable(value, shape)} AS value FROM ${shuffled(rows)}`,
  };
}

/** `key` and `weight`, with one row for each key of the facts. */
export function dimension(keys, type, shape) {
  return {
    name: `dimension-${keys}-${type}-${shape}`,
    sql: `SELECT ${keyOf('n', type, shape)} AS key, (hash(n) % 1000)::INTEGER AS weight FROM ${shuffled(keys)}`,
  };
}

/** `id` and `text`, of six words and nearly always distinct. */
export function texts(rows, shape) {
  const words = WORDS.split(' ').map(quoted);
  const word = (_, i) => `[${words}][1 + (hash(n * 6 + ${i}) % ${words.length})::INTEGER]`;
  const text = `concat_ws(' ', ${Array.from({ length: 6 }, word)})`;
  return {
    name: `texts-${rows}-${shape}`,
    sql: `SELECT n::INTEGER AS id, ${nullable(text, shape)} AS text FROM range(${rows}) AS r (n)`,
  };
}

/** The path of a table's Parquet file, which is generated on first use. */
export async function fileOf(connection, { name, sql }) {
  const folder = join(cache, 'operators');
  const path = join(folder, `${name}.parquet`);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    await connection.run(`COPY (${sql}) TO ${quoted(`${path}.partial`)} (FORMAT parquet)`);
    renameSync(`${path}.partial`, path);
  }
  return path;
}

function keyOf(number, type, shape) {
  const integer = `(${shape === 'sparse' ? `(${number}) * ${PRIME} % ${2 ** 31}` : number})::INTEGER`;
  return type === 'string' ? `${quoted(KEY_PREFIX)} || ${integer}` : integer;
}

function nullable(expression, shape) {
  return shape === 'nulls' ? `CASE WHEN hash(n, ${quoted(expression)}) % 10 > 0 THEN ${expression} END` : expression;
}

/** Each `n` below `rows` once, in no pattern, with its position as `id`. */
function shuffled(rows) {
  return `(SELECT (row_number() OVER () - 1)::INTEGER AS id, n FROM (FROM range(${rows}) AS r (n) ORDER BY hash(n), n))`;
}
