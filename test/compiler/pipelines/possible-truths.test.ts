import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Knowledge, normalized } from '../../../src/compiler/pipelines/possible-truths.js';
import { evaluate } from '../../../src/interpreter/evaluate.js';
import { and, columnRef, inList, literal, or } from '../../../src/ir/expressions.js';
import { parseType } from '../../../src/ir/parse-type.js';
import { call } from '../../../src/kernels/calls.js';
import { boundsOf } from '../../properties/support/guaranteed-table.js';
import { runs } from '../../properties/support/settings.js';

const [x, y] = ['i32?', 'fp64?'].map((type, id) => columnRef({ id, name: `c${id}`, type: parseType(type) }));
const int = (value) => literal(value, parseType('i32'));
const xs = fc.constantFrom(null, -1, 0, 1, 2, 3);
const ys = fc.constantFrom(null, NaN, -Infinity, -0, 0, 1.5, 2);
const comparisons = fc.constantFrom('equal', 'not_equal', 'lt', 'lte', 'gt', 'gte');

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(comparisons, xs).map(([name, value]) => call(name, [x, int(value)])),
    fc.tuple(comparisons, ys).map(([name, value]) => call(name, [literal(value, y.type), y])),
    fc.tuple(comparisons, xs).map(([name, value]) => call(name, [call('negate', [x]), int(value)])),
    comparisons.map((name) => call(name, [x, literal(15n, parseType('decimal<2,1>'))])),
    comparisons.map((name) => call(name, [x, literal(2n, parseType('i64'))])),
    comparisons.map((name) => call(name, [call('divide', [literal(1, y.type), y]), y])),
    fc.tuple(xs, xs).map((ends) => call('between', [x, ...ends.map(int)])),
    fc.array(xs, { maxLength: 3 }).map((values) => inList(x, values)),
    fc.array(ys, { maxLength: 3 }).map((values) => inList(y, values)),
    fc.tuple(fc.constantFrom('is_null', 'is_not_null'), fc.constantFrom(x, y)).map(([name, of]) => call(name, [of])),
    tie('condition').map((operand) => call('not', [operand])),
    fc.tuple(tie('condition'), tie('condition')).map(and),
    fc.tuple(tie('condition'), tie('condition')).map(or),
  ),
}));

describe('what a guarantee says of a condition', () => {
  it('allows every result that a row under it has', () => {
    const rows = fc.array(fc.tuple(xs, ys), { minLength: 1, maxLength: 3 });
    const property = fc.property(condition, fc.option(condition), rows, fc.boolean(), (tested, fact, all, bounded) => {
      const kept = all.filter((row) => !fact || evaluate(fact, (id) => row[id]) === true);
      const bounds = new Map(bounded ? [0, 1].map((id) => [id, boundsOf(kept.map((row) => row[id]))]) : []);
      const truths = new Knowledge({ bounds, fact: fact ?? undefined }).truthsOf(normalized(tested));
      for (const row of kept) expect(truths[String(evaluate(tested, (id) => row[id]))]).toBe(true);
    });
    fc.assert(property, runs(5000));
  });

  it.each([
    [call('gt', [x, int(5)]), call('gte', [x, int(6)]), 'true'],
    [call('gt', [x, int(5)]), call('lte', [x, int(5)]), 'false'],
    [call('gt', [x, int(5)]), call('gt', [x, int(9)]), 'true false'],
    [call('equal', [x, int(4)]), call('equal', [call('modulus', [x, int(2)]), int(0)]), 'true'],
    [call('between', [x, int(1), int(3)]), inList(x, [0, 4]), 'false'],
    [call('is_null', [x]), call('lt', [x, int(1)]), 'null'],
    [call('lt', [x, y]), call('not', [call('lt', [x, y])]), 'false'],
  ])('decides case %#', (fact, tested, expected) => {
    const truths = new Knowledge({ fact }).truthsOf(normalized(tested));
    expect(Object.keys(truths).filter((result) => truths[result])).toEqual(expected.split(' '));
  });

  it('never lets a minimum and a maximum rule NaN out', () => {
    const knowledge = new Knowledge({ bounds: new Map([[1, { min: 1, max: 1, hasNulls: false }]]) });
    expect(knowledge.truthsOf(call('is_nan', [y])).true).toBe(true);
    expect(knowledge.truthsOf(call('not_equal', [y, literal(1, y.type)])).true).toBe(true);
  });
});
