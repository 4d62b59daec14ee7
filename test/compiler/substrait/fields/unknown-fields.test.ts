import { toBinary } from '@bufbuild/protobuf';
import { WireType } from '@bufbuild/protobuf/wire';
import { expect, it } from 'vitest';
import { decodePlan } from '../../../../src/compiler/substrait/decode.js';
import { PlanSchema } from '../../../../src/gen/substrait/plan_pb.js';
import { engineWith, planOf, t } from '../../../producers/support.js';
import * as p from '../../../support/plans.js';
import { failure } from '../harness.js';
import { RELATION_SAMPLES } from './relation-samples.js';
import { partsOf } from './schema-walk.js';
import { VALUE_SAMPLES } from './value-samples.js';

const SAMPLES = [...VALUE_SAMPLES, ...RELATION_SAMPLES];
const UNKNOWN = [{ no: 999, wireType: WireType.Varint, data: Uint8Array.of(1) }];

it('refuses an unknown binary field in every kind of message but a hint', () => {
  const tried = new Set<string>();
  for (const plan of SAMPLES.map((json) => decodePlan(json))) {
    for (const [{ typeName }, message] of partsOf(PlanSchema, plan)) {
      if (tried.has(typeName) || typeName.includes('.Hint')) continue;
      tried.add(typeName);
      message.$unknown = UNKNOWN;
      for (const source of [toBinary(PlanSchema, plan), plan]) {
        const reason = `unknown field 999 of ${typeName} is not supported`;
        expect(failure(() => decodePlan(source))).toMatchObject({ code: 'unsupported', reason });
      }
      delete message.$unknown;
    }
  }
  expect(tried.size).toBeGreaterThan(140);
});

it('refuses a misspelling of every JSON key, and names it', () => {
  const tried = new Set<string>();
  for (const text of SAMPLES.map((json) => JSON.stringify(json))) {
    for (const [written, key] of text.matchAll(/"(\w+)":/g)) {
      if (tried.has(key)) continue;
      tried.add(key);
      const error = failure(() => decodePlan(text.replace(written, `"${key}x":`)));
      expect(error).toMatchObject({ code: 'invalid_plan', found: `"${key}x"` });
    }
  }
  expect(tried.size).toBeGreaterThan(200);
});

it('runs neither through the engine', async () => {
  const engine = await engineWith();
  const misspelt = planOf({ fetch: { input: t, countExp: p.i64(1) } }, 3);
  await expect(engine.execute(misspelt).toTable()).rejects.toThrow(/"countExp".*relations\[0\]\.root\.input\.fetch/);

  const plan = decodePlan(planOf(p.filter(t, p.bool(true)), 3));
  partsOf(PlanSchema, plan).find(([{ name }]) => name === 'Literal')![1].$unknown = UNKNOWN;
  await expect(engine.execute(toBinary(PlanSchema, plan)).toTable()).rejects.toMatchObject({
    code: 'unsupported',
    place: 'relations[0].root.input.filter.condition.literal',
  });
});
