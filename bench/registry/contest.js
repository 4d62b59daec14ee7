// Gives a case to both engines. Each takes the greatest of the results, so that none is copied out and none is skipped.
import { DuckDBInstance } from '@duckdb/node-api';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { callOf } from '../../dist/engine/engine.js';
import { createEngine } from '../../dist/index.js';
import { aggregate, aggregateCall, call, columnRef, literal, newColumn, parseType } from '../../dist/ir.js';
import { rowsOfChunk } from '../../dist/ir/vector-values.js';
import { MACROS } from './columns.js';

const LONGEST_RUN = 20_000;

export async function openContest({ rows, threads }) {
  const db = await (await DuckDBInstance.create(':memory:', { threads: String(threads) })).connect();
  await db.run("SET TimeZone = 'UTC'");
  const engine = await createEngine({ threads });
  const folder = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
  let loaded;

  async function load({ table, columns, isAscii, hasNulls, groups = 1 }) {
    if (loaded === table) return;
    const values = columns.filter(Boolean).map(({ sql }, i) => {
      const value = `(${sql.replace(/\bx\b/g, `(i * 64 + ${i * 16})`)})`;
      return `${hasNulls ? `if(pick(i, ${-1 - i}, 10) = 0, NULL, ${value})` : value} c${i}`;
    });
    const file = join(folder, 't.parquet');
    await db.run(`${MACROS(isAscii)}
      CREATE OR REPLACE TABLE t AS SELECT ${['pick(i, -9, ' + groups + ')::INTEGER k', ...values]} FROM range(${rows}) r(i);
      COPY t TO '${file}' (COMPRESSION uncompressed)`);
    await engine.load('t', file);
    loaded = table;
    globalThis.gc?.();
  }

  async function ours({ args, build, groups }) {
    const request = callOf(engine, engine.from('t'));
    const statement = await request.bind('run');
    const table = statement.query.root;
    const [key, ...columns] = table.columns.map(columnRef);
    let [input, result] = [
      table,
      build(args.map((arg) => (arg.sql ? literal(arg.value, parseType(arg.type)) : columns.shift()))),
    ];
    if (groups) {
      const column = newColumn('r', result.type);
      input = aggregate(table, [{ column: newColumn('k', key.type), expression: key }], [{ column, call: result }]);
      result = columnRef(column);
    }
    const { kind } = result.type;
    const greatest =
      kind === 'list' ? aggregateCall('max', [call('cardinality', [result])]) : aggregateCall('max', [result]);
    const root = aggregate(input, [], [{ column: newColumn('m', greatest.type), call: greatest }]);
    const program = await request.session.executor.compile(
      root,
      request.contextOf(statement, AbortSignal.timeout(LONGEST_RUN)),
    );
    const produce = request.producer(statement, root, { program: async () => program });
    const run = async () => {
      let answer;
      await produce(
        (chunk) => void ([[answer]] = rowsOfChunk(chunk, [greatest.type])),
        AbortSignal.timeout(LONGEST_RUN),
      );
      return comparable(answer, greatest.type);
    };
    return { run, isList: kind === 'list' };
  }

  async function theirs({ args, sql, groups }, isList) {
    let next = 0;
    const texts = args.map((arg) => arg.sql ?? `c${next++}`);
    const value = sql.replace(/\$(\d)/g, (_, i) => texts[i]);
    const source = `(SELECT ${value} r FROM t${groups ? ' GROUP BY k' : ''})`;
    const prepared = await db.prepare(`SELECT max(${isList ? 'len(r)' : 'r'}) FROM ${source}`);
    return async () => {
      const [[answer]] = (await prepared.runAndReadAll()).getRowsJS();
      return typeof answer === 'bigint' ? Number(answer) : answer;
    };
  }

  return {
    /** A side that cannot be prepared fails when it is run. */
    async prepare(each) {
      await load(each);
      const failing = (error) => () => Promise.reject(error);
      const { run, isList } = await ours(each).catch((error) => ({ run: failing(error) }));
      return { ours: run, theirs: await theirs(each, isList).catch(failing) };
    },
    async close() {
      await engine.close();
      db.closeSync();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Numbers, truths and text are compared. Other answers are left out. */
function comparable(value, type) {
  if (type.kind === 'decimal') return Number(value) / 10 ** type.scale;
  if (/^[iu]\d|^fp/.test(type.kind)) return Number(value);
  return typeof value === 'string' || typeof value === 'boolean' ? value : undefined;
}
