import { type AggregateSpec, createEngine, declare, field } from 'millrace';

const engine = await createEngine();
const source = declare('source', { table: 'orders' });
const orders = engine.from('orders');

engine.plan(declare('fetch', { count: 1 }, source));
// @ts-expect-error No such node.
engine.plan(declare('fliter', {}, source));
// @ts-expect-error No such option.
engine.plan(declare('fetch', { limit: 1 }, source));

engine.plan({ node: 'fetch', options: { count: 1 }, inputs: [source] });
// @ts-expect-error The options of another node.
engine.plan({ node: 'filter', options: { count: 1 }, inputs: [source] });

engine.plan(declare('select_k', { k: 1, sortKeys: ['price'] }, source));
// @ts-expect-error k is missing.
engine.plan(declare('select_k', { sortKeys: ['price'] }, source));

orders.join(source, { on: 0, joinType: 'full_outer' });
// @ts-expect-error No such join type.
orders.join(source, { on: 0, joinType: 'outer' });
// @ts-expect-error The keys are missing.
orders.join(source, {});

orders.filter(field('price').gt(1));
// @ts-expect-error A condition is an expression.
orders.filter('price > 1');

export const aggregates: AggregateSpec[] = [
  { function: 'hash_sum', target: 'x', options: { skipNulls: false } },
  // @ts-expect-error The option is misspelt.
  { function: 'sum', target: 'x', options: { skipNull: false } },
  // @ts-expect-error The option of another aggregate.
  { function: 'hash_sum', target: 'x', options: { ddof: 1 } },
  // @ts-expect-error A list has no options.
  { function: 'list', target: 'x', options: { skipNulls: true } },
  { function: 'index', target: 'x', options: { value: 1 } },
  // @ts-expect-error The value is missing.
  { function: 'index', target: 'x' },
  { function: 'count' },
  // @ts-expect-error The target is missing.
  { function: 'mean' },
];
