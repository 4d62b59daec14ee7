// No field of the schema is ignored by accident: each is honoured, refused by name, or listed here as a hint.
import { create, type DescField, type DescMessage, type Message } from '@bufbuild/protobuf';
import { describe, expect, it } from 'vitest';
import { decodePlan } from '../../../../src/compiler/substrait/decode.js';
import { addField, getField } from '../../../../src/compiler/substrait/wire/message-fields.js';
import { ExtendedExpressionSchema } from '../../../../src/gen/substrait/extended_expression_pb.js';
import { AdvancedExtensionSchema } from '../../../../src/gen/substrait/extensions/extensions_pb.js';
import { PlanSchema } from '../../../../src/gen/substrait/plan_pb.js';
import * as p from '../../../support/plans.js';
import { bare, failure, l, readWholeJson } from '../harness.js';
import { bindMessage } from './bind-message.js';
import { ANY, EXTENDED_SAMPLES, RELATION_SAMPLES } from './relation-samples.js';
import { fieldsSetIn, nameOf, partsOf, reachableFields, recording } from './schema-walk.js';
import { MAP_OF_STRUCTS, masked, ofType, one, VALUE_SAMPLES, withTypes } from './value-samples.js';

/** Fields that change no result, with all that they hold. */
const HINTS = [
  'AdvancedExtension.optimization',
  'RelCommon.hint',
  'ReadRel.bestEffortFilter',
  'HashJoinRel.buildInput',
  'ExchangeRel.RoundRobin.exact',
  'ExchangeRel.MultiBucketExpression.constrainedToCount',
  'NamedLambda.name',
  'Plan.expectedTypeUrls',
  'ExtendedExpression.expectedTypeUrls',
  'Version.patchNumber',
  'Version.gitHash',
];

const reading = (source: p.Json) => bare({ read: { baseSchema: p.schema('k:i32'), ...source } });
const readingFile = (format: p.Json) => reading({ localFiles: { items: [{ uriFile: 'f', ...format }] } });
const sending = (target: p.Json) => bare({ exchange: { input: l, broadcast: {}, targets: [target] } });
const typeParameters = [{ integer: '1' }];

/** Fields that are refused, with all that they hold, and a plan that sets each. */
const REFUSED: Record<string, p.Json> = {
  'AdvancedExtension.enhancement': { ...bare(l), advancedExtensions: { enhancement: ANY } },
  'ReadRel.LocalFiles.FileOrFiles.orc': readingFile({ orc: {} }),
  'ReadRel.LocalFiles.FileOrFiles.dwrf': readingFile({ dwrf: {} }),
  'ReadRel.LocalFiles.FileOrFiles.extension': readingFile({ extension: ANY }),
  'ReadRel.icebergTable': reading({ icebergTable: {} }),
  'ExchangeRel.ExchangeTarget.uri': sending({ uri: 'elsewhere' }),
  'ExchangeRel.ExchangeTarget.extended': sending({ extended: ANY }),
  'WriteRel.extensionTable': bare({
    write: { extensionTable: {}, tableSchema: p.schema('k:i32?'), input: l, op: 'WRITE_OP_INSERT' },
  }),
  'DdlRel.extensionObject': bare({ ddl: { extensionObject: {}, object: 'DDL_OBJECT_TABLE', op: 'DDL_OP_DROP' } }),
  'SortField.comparisonFunctionReference': bare(p.sort(l, { expr: p.field(0), comparisonFunctionReference: 'lt' })),
  'FunctionArgument.type': one(p.fnWith('abs', [], { arguments: [{ type: p.type('i32') }] })),
  'Expression.MaskExpression.MapSelect.expression': masked(MAP_OF_STRUCTS, {
    map: { expression: { mapKeyExpression: 'k*' } },
  }),
  'Type.func': ofType({ func: {} }),
  'Type.unbound': ofType({ unbound: {} }),
  'Type.UserDefined.typeParameters': withTypes(ofType({ userDefined: { typeReference: 1, typeParameters } })),
  'Expression.Literal.UserDefined.typeParameters': withTypes(
    one(p.lit({ userDefined: { typeReference: 1, typeParameters } })),
  ),
};

type Sample = readonly [DescMessage, Message];

const samples = (): Sample[] => [
  ...[...VALUE_SAMPLES, ...RELATION_SAMPLES].map((json): Sample => [PlanSchema, readWholeJson(PlanSchema, json)]),
  ...EXTENDED_SAMPLES.map((json): Sample => [ExtendedExpressionSchema, readWholeJson(ExtendedExpressionSchema, json)]),
];

/** Gives each relation a `common`, and each message that can have an advanced extension a harmless one. */
function decorated([desc, root]: Sample): Sample {
  const fill = (typeName: string, value: object) => {
    for (const [{ fields }, message] of partsOf(desc, root)) {
      const field = fields.find((field) => field.message?.typeName === typeName);
      if (field && !getField(message, field)) addField(message, field, create(field.message!, value));
    }
  };
  fill('substrait.RelCommon', {});
  fill(AdvancedExtensionSchema.typeName, { optimization: [{ typeUrl: ANY['@type'] }] });
  return [desc, root];
}

const isListed = (field: DescField) => HINTS.includes(nameOf(field)) || nameOf(field) in REFUSED;
const FIELDS = reachableFields([PlanSchema, ExtendedExpressionSchema], isListed);

it('reads every field that is neither a hint nor refused, in a plan that sets it and binds', () => {
  const read = new Set<DescField>();
  const faults = samples()
    .map(decorated)
    .flatMap(([desc, message]) => {
      const seen = new Set<DescField>();
      try {
        bindMessage(recording(desc, message, seen));
      } catch (error) {
        return [String(error)];
      }
      seen.forEach((field) => read.add(field));
      return [];
    });
  expect.soft(faults).toEqual([]);
  expect(FIELDS.length).toBeGreaterThan(450);
  expect(FIELDS.filter((field) => !isListed(field) && !read.has(field)).map(nameOf)).toEqual([]);
});

it('accepts every hint', () => {
  const present = samples()
    .map(decorated)
    .flatMap((sample) => fieldsSetIn(partsOf(...sample)).map(nameOf));
  expect(HINTS.filter((name) => !present.includes(name))).toEqual([]);
});

it.each(Object.entries(REFUSED))('refuses %s by name', (name, json) => {
  const plan = decodePlan(json);
  expect(fieldsSetIn(partsOf(PlanSchema, plan)).map(nameOf)).toContain(name);
  expect(failure(() => bindMessage(plan))).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(name.slice(name.lastIndexOf('.'))),
  });
});

describe('an enhancement is refused', () => {
  const holders = FIELDS.filter((field) => field.message === AdvancedExtensionSchema);

  it.each(holders.map((field) => [nameOf(field), field] as const))('in %s', (_, field) => {
    const holder = (sample: Sample) => partsOf(...sample).find(([desc]) => desc === field.parent)?.[1];
    const [desc, root] = HOSTS.find(holder)!;
    const copy = structuredClone(root);
    addField(holder([desc, copy])!, field, create(AdvancedExtensionSchema, { enhancement: { typeUrl: 'x/Magic' } }));
    expect(failure(() => bindMessage(copy))).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('Magic'),
    });
  });
  const HOSTS = samples().map(decorated);
});

it('counts neither an unread field nor a search as reading', () => {
  const read = new Set<DescField>();
  const plan = recording(PlanSchema, decodePlan(p.producedBy('x', 1, bare(l))), read);
  expect(Object.values(plan).length).toBeGreaterThan(0);
  expect([...read]).toEqual([]);
  expect(plan.version?.producer).toBe('x');
  expect([...read].map(nameOf)).toEqual(['Plan.version', 'Version.producer']);
});
