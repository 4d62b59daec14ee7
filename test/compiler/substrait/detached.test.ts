import { expect, it } from 'vitest';
import * as p from '../../support/plans.js';
import { failure, l, r, run } from './harness.js';

const rel = (detachedRelOrdinal: number) => ({ detachedRelOrdinal });
const expression = (detachedExpressionOrdinal: number) => ({ detachedExpressionOrdinal });
const planOf = (top: p.Json, detachedRels: p.Json[], detachedExpressions: p.Json[] = []) => ({
  relations: [{ rel: top, detachedRels, detachedExpressions }],
});

it('puts detached relations and expressions in their places, also inside each other', () => {
  const rels = [l, p.filter(rel(0), expression(1)), rel(3), r];
  const expressions = [p.field(0), p.inSubquery([expression(0)], rel(2))];
  expect(run(planOf(rel(1), rels, expressions))).toEqual([[2]]);
});

it.each<[string, p.Json, string]>([
  ['no such', planOf(rel(1), [l]), 'detachedRels'],
  ['no such', planOf(rel(0), []), 'rel.detachedRelOrdinal'],
  ['no such', planOf(p.filter(l, expression(0)), []), 'rel.filter.condition.detachedExpressionOrdinal'],
  ['used twice', planOf(p.cross(rel(0), rel(0)), [l]), 'detachedRels[0]'],
  ['used twice', planOf(rel(0), [rel(0)]), 'detachedRels[0]'],
  ['never used', planOf(l, [], [p.i32(1)]), 'detachedExpressions[0]'],
])('refuses as invalid: %s (%#)', (reason, json, place) => {
  expect(failure(() => run(json))).toMatchObject({
    code: 'invalid_plan',
    reason: expect.stringContaining(reason),
    place: `relations[0].${place}`,
  });
});
