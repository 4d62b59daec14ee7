import { fromJson, type JsonValue, toBinary } from '@bufbuild/protobuf';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bindPlan } from '../../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../../src/compiler/substrait/decode.js';
import { findMessages } from '../../../src/compiler/substrait/find-messages.js';
import { tableNames } from '../../../src/compiler/substrait/table-names.js';
import { Expression_LiteralSchema, FetchRelSchema } from '../../../src/gen/substrait/algebra_pb.js';
import { PlanSchema } from '../../../src/gen/substrait/plan_pb.js';
import { MillraceError } from '../../../src/ir/errors.js';
import * as p from '../../support/plans.js';
import { bare, bind, failure, l, onOneRow, r, rows, t } from './harness.js';

const json = p.plan(p.emit(p.fetch(p.filter(t, p.fn('equal', p.field(1), p.str('é😀'))), 2), 2, 0), 'c', 'a');
const text = JSON.stringify(json, null, 1);
const expected = fromJson(PlanSchema, json as JsonValue);
const binary = toBinary(PlanSchema, expected);

/** Bytes inside messages with these field numbers, outermost first. */
const nest = (numbers: number[], inner: ArrayLike<number>) =>
  numbers.reduceRight<Uint8Array>(
    (bytes, number) => new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish(),
    Uint8Array.from(inner),
  );
const varint = (number: number, value: number) => new BinaryWriter().tag(number, WireType.Varint).int32(value).finish();
const ROOT_INPUT = [3, 2, 1];

describe('sources', () => {
  it.each<[string, string | object]>([
    ['parsed JSON', json],
    ['text', text],
    ['text with a byte-order mark', `\uFEFF${text}`],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 after a line feed', Buffer.from(`\n${text}`)],
    ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(text, 'utf16le')],
    ['UTF-16 with a byte-order mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['snake-case JSON', text.replace(/"(\w+)":/g, (key) => key.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`))],
    ['binary', binary],
    ['binary inside a larger buffer', Uint8Array.of(9, ...binary, 9).subarray(1, -1)],
    ['an ArrayBuffer', binary.slice().buffer],
    ['a message', expected],
  ])('reads %s', (_, source) => {
    expect(decodePlan(source)).toEqual(expected);
  });

  it('reads binary whose first bytes look like JSON', () => {
    const bytes = Uint8Array.of(...nest([1, 2], Buffer.from('x'.repeat(121))), ...binary);
    expect(String.fromCharCode(bytes[0], bytes[1])).toBe('\n{');
    expect(decodePlan(bytes).relations).toEqual(expected.relations);
  });

  it.each([
    ['in a oneof', { countMode: { case: 'count', value: 7n }, offsetMode: { case: undefined } }, 7n],
    ['without presence', { count: 0n }, 0n],
    ['as an unknown field', { $unknown: [{ no: 4, wireType: WireType.Varint, data: Uint8Array.of(7) }] }, 7n],
  ])("reads another schema's message that holds the count %s", (_, fields, count) => {
    const rel = { relType: { case: 'fetch', value: { $typeName: 'substrait.FetchRel', ...fields } } };
    const message = { $typeName: 'substrait.Plan', relations: [{ relType: { case: 'rel', value: rel } }] };
    expect(findMessages(decodePlan(message), FetchRelSchema)[0].count).toBe(count);
  });

  it('lists each table once, also from a subquery', () => {
    expect(tableNames(decodePlan(bare(p.filter(p.cross(l, l), p.exists(r))))).sort()).toEqual([['l'], ['r']]);
  });
});

describe('faults', () => {
  it.each<[string | object]>([
    [''],
    [' \n'],
    ['{}'],
    ['[]'],
    ['select 1'],
    [new Uint8Array()],
    [Buffer.from('select 1')],
  ])('refuses %j', (source) => {
    expect(failure(() => decodePlan(source)).code).toBe('invalid_plan');
  });

  it('refuses a plan cut at any byte of its relations', () => {
    for (const bytes of [toBinary(PlanSchema, { ...expected, extensionUrns: [] }), Buffer.from(JSON.stringify(json))]) {
      for (let length = 1; length < bytes.length; length++) {
        const error = failure(() => decodePlan(bytes.subarray(0, length)));
        expect(`${error.code} ${error.message}`).toMatch(/^invalid_plan .*cut off.*$/);
      }
    }
  });

  it('answers damaged bytes with a plan or a MillraceError', () => {
    const damage = fc.array(fc.tuple(fc.nat(binary.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const property = fc.property(damage, (changes) => {
      const bytes = binary.slice();
      for (const [at, byte] of changes) bytes[at] = byte;
      try {
        bindPlan(decodePlan(bytes), { table: () => undefined, names: [] }, { assumeTables: true });
      } catch (error) {
        expect(error).toBeInstanceOf(MillraceError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('names a misspelt field and a bad value, with their places', () => {
    expect(failure(() => decodePlan(text.replace('"condition"', '"conditon"')))).toMatchObject({
      code: 'invalid_plan',
      found: '"conditon"',
      expected: expect.stringContaining('condition'),
      place: 'relations[0].root.input.fetch.input.filter',
    });
    expect(failure(() => decodePlan(bare(p.join('SIDEWAYS', l, r, p.bool(true)))))).toMatchObject({
      found: '"JOIN_TYPE_SIDEWAYS"',
      place: 'relations[0].rel.join.type',
    });
    expect(failure(() => decodePlan(bare({ ...l, ...p.fetch(l) }))).found).toBe('read and fetch');
  });

  it('refuses an unknown binary field, except in a hint', () => {
    expect(failure(() => decodePlan(nest([...ROOT_INPUT, 3], varint(77, 1))))).toMatchObject({
      code: 'unsupported',
      reason: 'unknown field 77 of substrait.FetchRel is not supported',
      place: 'relations[0].root.input.fetch',
    });
    expect(decodePlan(nest([...ROOT_INPUT, 3, 1, 3], varint(77, 1))).relations).toHaveLength(1);
  });

  it('refuses a field of the wrong wire type', () => {
    expect(failure(() => decodePlan(nest([...ROOT_INPUT, 3, 4], [1]))).place).toMatch(/fetch\.count$/);
  });
});

describe('changed and awkward fields', () => {
  it('refuses the timestamp literal that had no unit', () => {
    const sources = [nest([...ROOT_INPUT, 2, 3, 1], varint(34, 5)), bare(onOneRow(p.lit({ precisionTimestamp: '5' })))];
    for (const source of sources) expect(failure(() => decodePlan(source)).message).toMatch(/without a precision/);
  });

  it('reads virtual rows as 0.58 wrote them', () => {
    const expressions = [{ nested: { struct: { fields: [p.i32(5)] } } }];
    const old = decodePlan(p.plan({ read: { virtualTable: { expressions } } }));
    expect(old.relations).toEqual(decodePlan(nest([...ROOT_INPUT, 1, 5, 2, 1, 1], varint(5, 5))).relations);
    expect(old.relations).toEqual(decodePlan(nest([...ROOT_INPUT, 1, 5, 2, 13, 3, 1, 1], varint(5, 5))).relations);
  });

  it('passes over optimizations of unknown type, single or listed, and names an enhancement', () => {
    const any = { '@type': 'type.example.com/acme.Tuning', level: 3 };
    for (const optimization of [any, [any], { typeUrl: 'acme.Tuning', value: 'AQ==' }]) {
      expect(rows(p.withFields(r, { advancedExtension: { optimization } }))).toEqual([[2], [3]]);
    }
    const error = failure(() => rows(p.withFields(r, { advancedExtension: { enhancement: any } })));
    expect(error).toMatchObject({ code: 'unsupported', message: expect.stringContaining('acme.Tuning') });
  });

  it('keeps every digit of an unquoted 64-bit integer', () => {
    const digits = '9007199254740993';
    const quoted = JSON.stringify(bare(p.project(l, p.i64(BigInt(digits)), p.str(`: ${digits}`))));
    const source = quoted.replace(`"${digits}"`, digits);
    const literals = findMessages(decodePlan(source), Expression_LiteralSchema);
    expect(literals.map(({ literalType }) => literalType.value)).toEqual([BigInt(digits), `: ${digits}`]);
    expect(failure(() => decodePlan(JSON.parse(source))).reason).toMatch(/lost digits/);
  });

  it('reads and binds a deeply nested plan', () => {
    let condition = p.bool(false);
    for (let i = 0; i < 500; i++) condition = p.fn('or', condition, p.fn('equal', p.field(0), p.i32(i + 3)));
    const deep = bare(p.filter(r, condition));
    expect(bind(deep).query.root).toMatchObject({ condition: { operands: { length: 500 } } });
    expect(tableNames(decodePlan(toBinary(PlanSchema, decodePlan(deep))))).toEqual([['r']]);
  });

  it('reports a limit where the stack ends', () => {
    let rel = l;
    for (let i = 0; i < 50_000; i++) rel = { fetch: { input: rel } };
    expect(failure(() => decodePlan({ relations: [{ rel }] })).code).toBe('limit');
  });
});
