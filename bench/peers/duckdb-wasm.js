import { Table, tableToIPC } from 'apache-arrow';
import { npmPackage } from '../cache.js';
import { timed } from '../measure.js';

const [PACKAGE, VERSION] = ['@duckdb/duckdb-wasm', '1.32.0'];
const name = 'DuckDB-Wasm';

/** The blocking build, which spares it messages to a worker. Node has no build with several threads. */
export async function duckdbWasm({ files, mode, engine }) {
  if (mode === 'parquet') {
    return { name, about: 'left out, since it would fetch an extension to read Parquet', accepts: () => false };
  }
  const require = npmPackage(PACKAGE, VERSION);
  const { createDuckDB, NODE_RUNTIME, VoidLogger } = require(`${PACKAGE}/dist/duckdb-node-blocking.cjs`);
  const bundle = (kind) => ({ mainModule: require.resolve(`${PACKAGE}/dist/duckdb-${kind}.wasm`) });
  const database = await createDuckDB({ mvp: bundle('mvp'), eh: bundle('eh') }, new VoidLogger(), NODE_RUNTIME);
  await database.instantiate();
  const connection = database.connect();
  connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  for (const table of Object.keys(files)) {
    let create = true;
    // A batch at a time, because its memory ends at 4 GiB.
    for await (const batch of engine.from(table)) {
      connection.insertArrowFromIPCStream(tableToIPC(new Table(batch), 'stream'), { name: table, create });
      create = false;
    }
  }
  const { version, threads } = connection
    .query(`SELECT version() AS version, current_setting('threads') AS threads`)
    .get(0);
  return {
    name,
    about: `${VERSION} (DuckDB ${version}), threads: ${threads}`,
    run: ({ sql }) => timed(() => connection.query(sql)),
    close: () => connection.close(),
  };
}
