// Answers of millions of rows are compared by a digest that both SQL and JavaScript can compute: the number of rows,
// a sum of hashes of the rows, and a sum of hashes of each row's position and sort keys.
import { DataType } from 'apache-arrow';
import { firstRow } from '../duckdb.js';
import { KEY_PREFIX } from './data.js';

const MULTIPLIER = 1_000_003;
const NULL = 0x7654_3210;
const LOW_32 = '4294967295::UBIGINT';

/** The digest of a DuckDB table, in the order of its rows. */
export async function digestOfSql(connection, table, sortedBy = []) {
  const columns = (await connection.runAndReadAll(`DESCRIBE ${table}`)).getRows();
  const cells = new Map(
    columns.map(([name, type]) => {
      const number = type === 'VARCHAR' ? `substr(${name}, ${KEY_PREFIX.length + 1})` : name;
      return [name, `coalesce(${number}::UBIGINT, ${NULL})`];
    }),
  );
  const hash = (parts) => parts.reduce((sum, part) => `((${sum} * ${MULTIPLIER} + ${part}) & ${LOW_32})`, '1::UBIGINT');
  const order =
    sortedBy.length > 0 ? hash(['rowid::UBIGINT', ...sortedBy.map((name) => cells.get(name))]) : '0::UBIGINT';
  const total = (name) => `coalesce(sum(((${name} * ${name}) & ${LOW_32}) >> 8), 0)`;
  const hashes = `SELECT ${hash([...cells.values()])} AS a, ${order} AS b FROM ${table}`;
  return (await firstRow(connection, `SELECT count(*), ${total('a')}, ${total('b')} FROM (${hashes})`)).join();
}

export function digestOfArrow(table, sortedBy) {
  const columns = table.schema.fields.map(({ name }) => [name, arrowCells(table.getChild(name))]);
  return digest(new Map(columns), table.numRows, sortedBy);
}

/** The digest of arrays of values, by name. */
export function digestOfArrays(arrays, sortedBy) {
  const cell = (value) => (typeof value === 'string' ? Number(value.slice(KEY_PREFIX.length)) : (value ?? NULL));
  const columns = Object.entries(arrays).map(([name, values]) => [name, Int32Array.from(values, cell)]);
  return digest(new Map(columns), columns[0][1].length, sortedBy);
}

function digest(columns, rows, sortedBy = []) {
  const positions = () => new Int32Array(rows).map((_, row) => row);
  const order = sortedBy.length > 0 ? total([positions(), ...sortedBy.map((name) => columns.get(name))], rows) : 0;
  return [rows, total([...columns.values()], rows), order].join();
}

function total(columns, rows) {
  let sum = 0;
  for (let row = 0; row < rows; row++) {
    let hash = 1;
    for (let i = 0; i < columns.length; i++) hash = (Math.imul(hash, MULTIPLIER) + columns[i][row]) | 0;
    // Squaring ties a row's cells together: a plain sum would not notice two rows that swapped a cell.
    sum += Math.imul(hash, hash) >>> 8;
  }
  return sum;
}

/** The low 32 bits of each integer, or of the number in each string key. */
function arrowCells(vector) {
  const cells = new Int32Array(vector.length);
  let next = 0;
  for (const data of vector.data) {
    const read = cellReader(data);
    const hasNulls = data.nullCount > 0;
    for (let row = 0; row < data.length; row++) cells[next++] = hasNulls && !data.getValid(row) ? NULL : read(row);
  }
  return cells;
}

function cellReader({ type, values, valueOffsets, length }) {
  if (DataType.isInt(type) && type.bitWidth >= 32) {
    const stride = type.bitWidth / 32;
    const words = new Int32Array(values.buffer, values.byteOffset, length * stride);
    return (row) => words[row * stride];
  }
  if (!DataType.isUtf8(type)) throw new Error(`there is no digest of ${type}`);
  return (row) => {
    let [at, number] = [valueOffsets[row], 0];
    for (let i = 0; i < KEY_PREFIX.length; i++) if (values[at++] !== KEY_PREFIX.charCodeAt(i)) return -1;
    while (at < valueOffsets[row + 1]) number = number * 10 + values[at++] - 48;
    return number;
  };
}
