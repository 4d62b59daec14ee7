import { judgeQueries, ordinaryTables, readQueries, SHARED_QUERIES, sqlProducers } from '../sql/judge-queries.js';

export const name = 'ordinary queries';

export async function run() {
  const [tables, queries] = [ordinaryTables(), readQueries(SHARED_QUERIES)];
  const result = { passed: 0, failures: [], notes: [] };
  for (const producer of await sqlProducers()) {
    const { counts, summary, failures } = await judgeQueries(producer, tables, queries);
    result.passed += counts.right;
    result.notes.push(summary);
    result.failures.push(...failures);
  }
  return result;
}
