// Usage: try-queries.js PRODUCER [QUERIES.tsv] [PATTERN]. Prints each query that is not right, over the ordinary tables.
import { judgeQueries, ordinaryTables, readQueries, SHARED_QUERIES } from './judge-queries.js';

const [name, file, pattern = ''] = process.argv.slice(2);
const producer = await import(`./producers/${name}.js`);
const queries = readQueries(file || SHARED_QUERIES).filter((query) => new RegExp(pattern).test(query.name));
const { outcomes, summary, failures } = await judgeQueries(producer, ordinaryTables(), queries);
for (const { name, sql, verdict, detail, cause } of outcomes) {
  if (verdict !== 'right') console.log(`${verdict} ${name}: ${sql}\n    ${cause ?? detail.slice(0, 300)}`);
}
for (const failure of failures) console.log(`FAIL ${failure.slice(0, 80)}`);
console.log(summary);
process.exitCode = failures.length > 0 ? 1 : 0;
