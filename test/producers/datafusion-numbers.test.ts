// Each value is the one that DataFusion 55 gives.
import { toJson } from '@bufbuild/protobuf';
import { describe, expect, it } from 'vitest';
import '../../src/kernels/library/library.js';
import { writePlan } from '../../src/compiler/export/write-plan.js';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { toText } from '../../src/values/to-text.js';
import { bare, bind, run } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';

const { cast, decimal, field, fn, fp64, i32, i64, str } = p;
const written = (rel: p.Json): p.Json => p.producedBy('datafusion', 85, bare(rel));
const tryCast = (input: p.Json, to: string): p.Json => cast(input, to, 'RETURN_NULL');
const [NAN, NEGATIVE_ZERO] = [fp64(NaN), fn('negate', fp64(0))];

function valueOf(expression: p.Json): string {
  const plan = written(p.project(p.virtual('', []), expression));
  const [[value]] = run(plan);
  return value === null ? 'null' : toText(value, bind(plan).query.output[0].type);
}

describe("DataFusion's numbers", () => {
  it.each<[string, p.Json, string]>([
    ['a sum that wraps around', fn('add', i32(2 ** 31 - 1), i32(1)), '-2147483648'],
    ['a quotient of decimals', fn('divide', decimal('2.00'), i64(3)), '0.666666'],
    ['a type declared too narrow', p.fnWith('add', [fp64(0.5), i64(1)], { outputType: p.type('i64') }), '1.5'],
    ['a shift by the width or more', fn('bitwise_shift_left', i64(1), i64(65)), '2'],
    ['trunc, with the error of scaling', fn('trunc', fp64(0.29), i64(2)), '0.28'],
    ['round of a decimal', fn('round', decimal('-2.55'), i64(1)), '-2.6'],
    ['log', fn('logb', fp64(1000)), '2.9999999999999996'],
    ['log of a whole decimal', fn('logb', decimal('1000')), '3.0'],
    ['coalesce of a decimal and a float', fn('coalesce', decimal('1.25'), fp64(0)), '1.250000000000000'],
    ['nanvl', fn('nanvl', NAN, i64(1)), '1.0'],
    ['nvl2', fn('nvl2', p.nullOf('i64?'), i64(1), i64(2)), '2'],
    ['text beside a number', fn('gt', i64(10), str('9')), 'true'],
    ['a number beside text in CASE', p.ifThen([[p.bool(true), fp64(1e21)]], str('none')), '1e21'],
    ['arrow_typeof', fn('arrow_typeof', fn('multiply', decimal('1.5'), i32(2))), 'Decimal128(13, 1)'],
    ['a float as an integer', cast(fp64(-2.9), 'i32'), '-2'],
    ['a decimal as an integer', cast(decimal('2.90'), 'i32'), '2'],
    ['a float as a decimal', cast(fp64(1.005), 'decimal<5,2>'), '1.00'],
    ['a fraction in text as an integer', tryCast(str('1.5'), 'i32?'), 'null'],
    ['an exponent in text as a decimal', tryCast(str('1e3'), 'decimal?<8,2>'), 'null'],
    ['text as a truth value', cast(str(' Off'), 'bool'), 'false'],
    ['NaN above numbers', fn('gt', NAN, fp64(Infinity)), 'true'],
    ['NaN beside itself', fn('equal', NAN, NAN), 'true'],
    ['NaN in a list', p.inList(NAN, fp64(1), NAN), 'true'],
    ['NaN beside null', fn('gte', NAN, p.nullOf('fp64?')), 'null'],
    ['0 / 0 below numbers', fn('lt', fn('divide', fp64(0), fp64(0)), fp64(-Infinity)), 'true'],
    ['a quotient of NaN above them', fn('gt', fn('divide', NAN, fp64(0)), fp64(1)), 'true'],
    ['-0 beside 0', fn('equal', NEGATIVE_ZERO, fp64(0)), 'true'],
    ['-0 in a list', p.inList(NEGATIVE_ZERO, fp64(0), fp64(1)), 'false'],
    ['-0 in nullif', fn('nullif', NEGATIVE_ZERO, fp64(0)), '-0.0'],
  ])('%s', (_, expression, expected) => {
    expect(valueOf(expression)).toBe(expected);
  });

  it('joins NaN with NaN', () => {
    const side = p.virtual('x:fp64', [NAN], [fp64(1)]);
    expect(run(written(p.join('INNER', side, side, fn('equal', field(0), field(1)))))).toEqual([
      [NaN, NaN],
      [1, 1],
    ]);
  });

  it.each(['lt', 'lte', 'gt', 'gte'])('exports %s of floats in standard functions', (name) => {
    const side = p.virtual('x:fp64?', [NAN], [fp64(1)], [fp64(Infinity)], [p.nullOf('fp64?')]);
    const plan = written(p.project(p.cross(side, side), fn(name, field(0), field(1))));
    const exported = toJson(
      PlanSchema,
      writePlan(bind(plan).query, { sourceOf: () => expect.unreachable() }),
    ) as p.Json;
    expect(JSON.stringify(exported)).not.toContain('float_order');
    expect(run(exported)).toEqual(run(plan));
  });

  it.each([
    [fn('random'), /random is not supported: it is not deterministic/],
    [fn('union_tag', i32(1)), /union_tag is not supported/],
    [fn('arrow_typeof', str('a')), /arrow_typeof is not supported for string/],
  ])('refuses by name', (expression, message) => {
    expect(() => valueOf(expression)).toThrow(message);
  });
});
