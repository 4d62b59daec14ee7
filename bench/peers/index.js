import { firstRow } from '../duckdb.js';
import { timed } from '../measure.js';
import { duckdbWasm } from './duckdb-wasm.js';
import { pythonPeer } from './python-peer.js';

const PYARROW = { pyarrow: '26.0.1' };

/**
 * How to open each peer, given `{ files, mode, threads, engine, connection }`, of which the last two have the tables.
 * A peer has a `name`, a text `about` its version and threads, and `run(query)`, which gives `{ ms, result }`. The
 * result is an Arrow table. `accepts(query)` and `close()` are optional.
 */
export const PEERS = {
  duckdb,
  'duckdb-wasm': duckdbWasm,
  datafusion: (setup) => pythonPeer('DataFusion', 'datafusion_peer.py', { ...PYARROW, datafusion: '55.0.0' }, setup),
  acero: (setup) => pythonPeer('Acero', 'acero_peer.py', PYARROW, setup),
};

/** It gives no result, because its answer is the reference. */
async function duckdb({ connection }) {
  const [version, threads] = await firstRow(connection, `SELECT version(), current_setting('threads')`);
  return {
    name: 'DuckDB',
    about: `${version}, threads: ${threads}`,
    run: async ({ sql }) => ({ ms: (await timed(() => connection.run(sql))).ms }),
  };
}
