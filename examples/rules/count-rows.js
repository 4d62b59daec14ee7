// A rule of our own, with a fault for the differential tester to find, and then the mended rule.
import { createEngine } from 'millrace';
import { aggregate, aggregateCall, rewriteUp } from 'millrace/ir';
import { differentialTest } from 'millrace/testing';

/** Turns count(column) into count(), so that the column need not be read, wherever `isSafe` allows. */
function countRows(isSafe) {
  const simplify = (measure) => {
    const { fn, args, distinct, filter, type } = measure.call;
    if (fn.name !== 'count' || distinct || args[0]?.kind !== 'column' || !isSafe(args[0])) return measure;
    return { ...measure, call: aggregateCall('count', [], { filter, declared: type }) };
  };
  const step = (node) => {
    if (node.kind !== 'aggregate') return node;
    const measures = node.measures.map(simplify);
    const changed = measures.some((measure, i) => measure !== node.measures[i]);
    return changed ? aggregate(node.input, node.keys, measures) : node;
  };
  return { name: 'count_rows', rewrite: (root) => rewriteUp(root, step) };
}

async function test(rule) {
  const engine = await createEngine({ threads: 1, optimizer: { rules: [rule] } });
  const run = async (plan, tables) => {
    for (const [name, table] of Object.entries(tables)) await engine.register(name, table);
    return engine.execute(plan).toTable();
  };
  // Few kinds of relation and function, so that many plans have something for the rule.
  const narrowing = { relations: ['aggregate', 'join'], functions: ['count', 'equal'], subqueries: 0, depth: 2 };
  const { summary } = await differentialTest(run, { ...narrowing, seed: 1, runs: 40 });
  for (const line of summary.split('\n')) console.log(line);
  await engine.close();
}

// The fault: count(column) leaves nulls out.
await test(countRows(() => true));
await test(countRows((column) => !column.type.nullable));

// Prints:
// Failed: the rows differ (seed 1, 17 compared, skipped 0 unsupported, 1 failing, 0 undecided)
// aggregate by [] [count := count(t0_0)]
//   scan t0 [t0_0]
// table t0 (t0_0 i32?)
//   null
// expected (c0 i64)
//   0
// actual (c0 i64)
//   1
// Passed (seed 1, 39 compared, skipped 0 unsupported, 1 failing, 0 undecided)
