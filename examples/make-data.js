// Writes the example's tables, and the answer that DuckDB gives for grain-by-mill.json's query.
//   node examples/make-data.js [FOLDER] [DELIVERIES]
import { DuckDBInstance } from '@duckdb/node-api';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const [folder = fileURLToPath(new URL('.', import.meta.url)), deliveries = 200] = process.argv.slice(2);
mkdirSync(`${folder}/data`, { recursive: true });
process.chdir(folder);

const duckdb = await (await DuckDBInstance.create()).connect();
await duckdb.run(`
  CREATE TABLE mills AS FROM (VALUES
    (1, 'Alder Mill', 'Wend'), (2, 'Heron Mill', 'Wend'), (3, 'Old Weir', 'Larch'),
    (4, 'Two Stones', 'Larch'), (5, 'Foxglove', 'Tarn'), (6, 'Dry Wheel', 'Tarn')
  ) AS mills (id, name, river);

  CREATE TABLE deliveries AS SELECT
    CAST(1 + i * i % 97 % 5 AS INTEGER) AS mill_id,
    ['wheat', 'rye', 'barley'][1 + i % 3] AS grain,
    DATE '2023-10-01' + CAST(i * 37 % 365 AS INTEGER) AS day,
    CAST((50 + i * 7919 % 1200) * 0.01 AS DECIMAL(9, 2)) AS tonnes
  FROM range(${Number(deliveries)}) AS numbers (i);

  COPY mills TO 'data/mills.parquet';
  COPY deliveries TO 'data/deliveries.parquet' (ROW_GROUP_SIZE 50000);

  COPY (
    SELECT name AS mill, river, count(*) AS deliveries, sum(tonnes) AS tonnes
    FROM deliveries JOIN mills ON mill_id = id
    WHERE day >= DATE '2024-01-01'
    GROUP BY name, river
    ORDER BY sum(tonnes) DESC
  ) TO 'grain-by-mill.csv';
`);
