import { createEngine, type Engine } from 'millrace/browser';
import { inputsOf, type UserRule } from 'millrace/ir';
import { differentialTest } from 'millrace/testing';

const rule: UserRule = { name: 'unsort', rewrite: (root) => (root.kind === 'order_by' ? root.input : root) };
// @ts-expect-error Only some kinds of relation have an input.
export const careless: UserRule = { name: 'careless', rewrite: (root) => root.input };
// @ts-expect-error A rule gives one relation.
export const many: UserRule = { name: 'many', rewrite: (root) => inputsOf(root) };

const engine: Engine = await createEngine({ optimizer: { rules: [rule] } });
// @ts-expect-error No such option.
await createEngine({ thread: 2 });

await differentialTest((plan) => engine.execute(plan).toTable(), { types: { except: ['decimal'] } });
// @ts-expect-error The function gives a table.
await differentialTest((plan) => engine.execute(plan));
// @ts-expect-error No such type.
await differentialTest((plan) => engine.execute(plan).toTable(), { types: ['int'] });
