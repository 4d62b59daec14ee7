import { createEngine, defineNode, nursery } from 'millrace';

const engine = await createEngine();

export const text: string = await engine.toSubstrait('{}', { format: 'json' });
// @ts-expect-error The default is bytes.
export const bytes: string = await engine.toSubstrait('{}');

await engine.register('file', new Blob([]));
// A missing global type would make these unions accept anything.
// @ts-expect-error A number is no table.
await engine.register('number', 1);
// @ts-expect-error Nor is it a source.
engine.from(1);
// @ts-expect-error Nor a signal.
engine.execute('{}', { signal: 1 });

engine.registerFunction({ name: 'f', args: ['string'], returns: 'i64', apply: (name) => BigInt(name.length) });
// @ts-expect-error An i64 is a bigint.
engine.registerFunction({ name: 'f', args: ['string'], returns: 'i64', apply: (name) => name.length });
// @ts-expect-error A nullable argument may be null.
engine.registerFunction({ name: 'f', args: ['string?'], returns: 'i32', apply: (name) => name.length });

const sample = defineNode('sample', (_options: { share: number }, { inputs }) => ({ schema: inputs[0], start() {} }));
sample({ share: 0.5 });
// @ts-expect-error A node's builder takes the options of its factory.
sample({ share: 'half' });

await nursery((tasks) => {
  tasks.use({ [Symbol.dispose]() {} });
  // @ts-expect-error It cannot be disposed of.
  tasks.use({});
});
