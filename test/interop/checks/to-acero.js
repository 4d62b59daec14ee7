import { millrace } from '../build.js';
import { consume } from '../consume.js';
import { workload } from '../workloads.js';

export const name = 'Acero runs the declarations that we write';

const { field, when } = millrace;
const count = { function: 'count', name: 'rows' };

/** They keep to Acero's subset: inner and outer joins on one key, no subqueries and few functions. */
const queriesOver = (from) => ({
  [`SELECT o_orderkey, o_custkey * 2 + 1 FROM orders
    WHERE o_orderdate < DATE '1992-01-09' AND o_orderstatus = 'F' AND o_custkey > 100`]: from('orders')
    .filter(field('o_orderdate').lt('1992-01-09').and(field('o_orderstatus').eq('F')).and(field('o_custkey').gt(100)))
    .select({ key: field('o_orderkey'), code: field('o_custkey').mul(2).add(1) }),
  'SELECT l_returnflag, l_linestatus, count(*), sum(l_partkey + l_suppkey), max(l_orderkey) FROM lineitem GROUP BY ALL':
    from('lineitem')
      .groupBy('l_returnflag', 'l_linestatus')
      .aggregate(
        count,
        { function: 'sum', target: field('l_partkey').add(field('l_suppkey')), name: 'keys' },
        { function: 'max', target: 'l_orderkey', name: 'last' },
      ),
  'SELECT sum(l_quantity), avg(l_linenumber::DOUBLE) FROM lineitem': from('lineitem').aggregate(
    { function: 'sum', target: 'l_quantity', name: 'quantity' },
    { function: 'mean', target: field('l_linenumber').cast('fp64'), name: 'line' },
  ),
  'SELECT n_name, count(*) FROM customer JOIN nation ON c_nationkey = n_nationkey GROUP BY ALL ORDER BY 1': from(
    'customer',
  )
    .join(from('nation'), { leftKeys: ['c_nationkey'], rightKeys: ['n_nationkey'] })
    .groupBy('n_name')
    .aggregate(count)
    .orderBy('n_name'),
  'SELECT c_custkey, o_orderkey FROM customer LEFT JOIN orders ON c_custkey = o_custkey WHERE c_custkey < 10': from(
    'customer',
  )
    .join(from('orders'), { joinType: 'left_outer', leftKeys: ['c_custkey'], rightKeys: ['o_custkey'] })
    .filter(field('c_custkey').lt(10))
    .select('c_custkey', 'o_orderkey'),
  'SELECT p_partkey, p_retailprice FROM part ORDER BY 2 DESC, 1 LIMIT 7': from('part')
    .select('p_partkey', 'p_retailprice')
    .orderBy(field('p_retailprice').desc(), 'p_partkey')
    .limit(7),
  [`SELECT CASE WHEN n_regionkey IN (1, 3) THEN n_name ELSE 'other' END FROM nation`]: from('nation').select({
    name: when(field('n_regionkey').isIn([1, 3]), field('n_name'), 'other'),
  }),
  'SELECT n_name FROM nation UNION ALL SELECT r_name FROM region': from('nation')
    .select({ name: field('n_name') })
    .union(from('region').select({ name: field('r_name') })),
});

export async function run() {
  const { tables } = await workload('tpch');
  const engine = await millrace.createEngine({ threads: 1 });
  const cases = Object.entries(queriesOver((table) => engine.from(table))).flatMap(([sql, { declaration }]) =>
    [false, true].map((optimize) => ({ name: sql, sql, plan: declaration, optimize })),
  );
  await engine.close();
  const failed = (await consume('acero', tables, cases)).filter(({ fault, refused }) => fault || refused);
  return {
    passed: cases.length - failed.length,
    failures: failed.map(({ name, fault, refused }) => `${name}: ${fault ?? refused}`),
  };
}
