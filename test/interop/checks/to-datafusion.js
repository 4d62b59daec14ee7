import { listed } from '../check-plans.js';
import { consume } from '../consume.js';
import * as datafusion from '../producers/datafusion.js';
import * as ibis from '../producers/ibis.js';
import { workload } from '../workloads.js';

export const name = 'DataFusion runs the plans that we write';

/** Standard Substrait that DataFusion's consumer lacks, by its refusal. Any other refusal is a failure. */
const GAPS = {
  'enum arguments, which extract and std_dev take': /argument non-Value type not supported|function std_dev:req/,
  'single joins': /unsupported join type LeftSingle/,
  'references to shared subtrees': /more than 1 relation trees/,
  // They are the only user-defined types that we write. DataFusion's ranks are unsigned.
  'unsigned integers': /user defined type with ref \d+ and (name u\d+|variation 0)/,
};

const SOURCES = [
  { producer: ibis, data: 'tpch', optimizations: [false, true] },
  { producer: datafusion, data: 'tpch', optimizations: [false, true] },
  { producer: datafusion, data: 'tpcds', optimizations: [true] },
];

export async function run() {
  const outcomes = [];
  for (const source of SOURCES) outcomes.push(...(await outcomesOf(source)));
  const gapOf = ({ refused = '' }) => Object.keys(GAPS).find((gap) => GAPS[gap].test(refused));
  const failed = outcomes.filter((outcome) => (outcome.fault || outcome.refused) && !gapOf(outcome));
  return {
    passed: outcomes.filter(({ fault, refused }) => !fault && !refused).length,
    failures: failed.map(({ name, fault, refused }) => `${name}: ${fault ?? refused}`),
    notes: Object.keys(GAPS).map((gap) => `${outcomes.filter((each) => gapOf(each) === gap).length} need ${gap}`),
  };
}

async function outcomesOf({ producer, data, optimizations }) {
  const { tables, queries } = await workload(data);
  const wrongAtSource = listed(producer.name, data);
  const plans = producer.plans({ tables, queries }).filter(({ name, bytes }) => bytes && !wrongAtSource.has(name));
  const cases = plans.flatMap(({ name, bytes }) => {
    const { sql } = queries.find((query) => query.name === name);
    return optimizations.map((optimize) => ({ name: `${producer.name} ${data} ${name}`, sql, plan: bytes, optimize }));
  });
  return consume('datafusion', tables, cases);
}
