import { readFileSync } from 'node:fs';
import { createRegistry, type DescField, ScalarType } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import { file_substrait_algebra } from '../../../src/gen/substrait/algebra_pb.js';
import { file_substrait_common } from '../../../src/gen/substrait/common_pb.js';
import { file_substrait_extended_expression } from '../../../src/gen/substrait/extended_expression_pb.js';
import { file_substrait_extensions_extensions } from '../../../src/gen/substrait/extensions/extensions_pb.js';
import { file_substrait_plan } from '../../../src/gen/substrait/plan_pb.js';
import { file_substrait_type } from '../../../src/gen/substrait/type_pb.js';
import { describeShared, sharedPath } from '../../support/shared.js';

const registry = createRegistry(
  file_substrait_algebra,
  file_substrait_common,
  file_substrait_extended_expression,
  file_substrait_extensions_extensions,
  file_substrait_plan,
  file_substrait_type,
);

function readTable() {
  const lines = readFileSync(sharedPath('substrait', 'wire-fields.tsv'), 'utf8').split('\n').slice(1).filter(Boolean);
  return lines.map((line) => {
    const [message, number, name, type, label, oneof, , lastSeen] = line.split('\t');
    return { message, number: Number(number), name, type, label, oneof, lastSeen };
  });
}

const fieldOf = ({ message, number }: { message: string; number: number }) =>
  registry.getMessage(message)?.fields.find((field) => field.number === number);

const typeOf = (field: DescField) => (field.message ?? field.enum)?.typeName ?? ScalarType[field.scalar!].toLowerCase();

describeShared('the schema against the table of all releases', () => {
  it('has every message, field and enum value under its name and number', () => {
    const table = readTable();
    const missing = table.filter((row) => {
      if (row.name === '') return !registry.getMessage(row.message);
      if (row.type !== '(enum value)') return fieldOf(row)?.name !== row.name;
      return !registry.getEnum(row.message)?.values.some((v) => v.name === row.name && v.number === row.number);
    });
    expect(table.length).toBeGreaterThan(800);
    expect(missing).toEqual([]);
  });

  it('differs in type only from the old shapes that the decoder handles', () => {
    const differing = readTable().filter((row) => {
      const field = fieldOf(row);
      return field && (typeOf(field) !== row.type || (field.fieldKind === 'list') !== (row.label === 'repeated'));
    });
    expect(differing.map(({ message, name, lastSeen }) => `${message}.${name} until ${lastSeen}`).sort()).toEqual([
      'substrait.Expression.Literal.PrecisionTimestamp.value until 0.52.0',
      expect.stringMatching(/^substrait.Expression.Literal.precision_timestamp until 0.51/),
      expect.stringMatching(/^substrait.Expression.Literal.precision_timestamp_tz until 0.51/),
      'substrait.ReadRel.VirtualTable.expressions until 0.58.0',
      expect.stringMatching(/^substrait.extensions.AdvancedExtension.optimization until 0.49/),
    ]);
  });

  it('keeps the presence of every field that ever had it, and the current oneofs', () => {
    const wrong = readTable().filter((row) => {
      if (!row.oneof && row.label !== 'optional') return false;
      const field = fieldOf(row)!;
      const hasPresence = field.fieldKind === 'message' || field.oneof !== undefined || field.proto.proto3Optional;
      return !hasPresence || (row.lastSeen === '' && (field.oneof?.name ?? '') !== row.oneof);
    });
    expect(wrong).toEqual([]);
  });
});
