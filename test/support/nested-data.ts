import fc from 'fast-check';
import { Table } from 'apache-arrow';
import { fieldsFromArrow, schemaToArrow } from '../../src/io/arrow/arrow-types.js';
import { chunkFromBatch } from '../../src/io/arrow/from-arrow.js';
import { batchFromChunk } from '../../src/io/arrow/to-arrow.js';
import { type DataType, decimalType, type Field, simpleType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { chunkFromRows, rowsOfChunk } from '../../src/ir/vector-values.js';

const LEAVES = new Map<DataType, fc.Arbitrary<Value>>([
  [simpleType('bool'), fc.boolean()],
  [simpleType('i16'), fc.integer({ min: -300, max: 300 })],
  [simpleType('i64'), fc.bigInt(-5n, 5n)],
  [simpleType('fp64'), fc.double()],
  [decimalType(30, 2), fc.bigInt(-(10n ** 29n), 10n ** 29n)],
  [simpleType('string'), fc.constantFrom('', 'a', 'é', 'longer than sixteen bytes')],
]);

/** A type, and its values. */
export interface Domain {
  readonly type: DataType;
  readonly values: fc.Arbitrary<Value>;
}

const leaf = fc.constantFrom(...LEAVES).map(([type, values]): Domain => ({ type, values }));

function sometimesNullable(domain: fc.Arbitrary<Domain>): fc.Arbitrary<Domain> {
  const nullable = ({ type, values }: Domain) => ({
    type: { ...type, nullable: true },
    values: fc.option(values, { freq: 4 }),
  });
  return fc.oneof(domain.map(nullable), domain);
}

export function structs(depth: number): fc.Arbitrary<Domain> {
  return sometimesNullable(
    fc.array(anyDomain(depth - 1), { minLength: 1, maxLength: 3 }).map((parts) => ({
      type: { kind: 'struct', nullable: false, fields: parts.map(({ type }, i) => ({ name: `f${i}`, type })) },
      values: fc.tuple(...parts.map(({ values }) => values)),
    })),
  );
}

export function anyDomain(depth: number): fc.Arbitrary<Domain> {
  if (depth === 0) return sometimesNullable(leaf);
  const inner = anyDomain(depth - 1);
  const lists = inner.map(({ type, values }): Domain => ({
    type: { kind: 'list', nullable: false, element: type },
    values: fc.array(values, { maxLength: 3 }),
  }));
  const maps = fc.tuple(leaf, inner).map(([key, value]): Domain => ({
    type: { kind: 'map', nullable: false, key: key.type, value: value.type },
    values: fc.array(fc.tuple(key.values, value.values), { maxLength: 2 }),
  }));
  return fc.oneof(sometimesNullable(fc.oneof(leaf, lists, lists, maps)), structs(depth));
}

export const columns = (domains: fc.Arbitrary<Domain>) =>
  domains.chain(({ type, values }) => fc.array(values, { minLength: 1, maxLength: 20 }).map((all) => ({ type, all })));

export function tableOf(fields: readonly Field[], rows: readonly (readonly Value[])[]): Table {
  const schema = schemaToArrow(fields);
  const chunk = chunkFromRows(
    rows,
    fields.map(({ type }) => type),
  );
  return new Table(schema, [batchFromChunk(chunk, fields, schema)]);
}

export function valuesIn({ schema, batches }: Table): Value[][] {
  const fields = fieldsFromArrow(schema);
  const types = fields.map(({ type }) => type);
  return batches.flatMap((batch) => rowsOfChunk(chunkFromBatch(batch, fields, [...fields.keys()], 'result'), types));
}
