import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkIn, partsOf } from '../../src/engine/spill/block-format.js';
import { schemaToArrow } from '../../src/io/arrow/arrow-types.js';
import { gather, spread } from '../../src/io/arrow/buffers/gather.js';
import { batchFromChunk } from '../../src/io/arrow/to-arrow.js';
import { concatBytes } from '../../src/io/concat-bytes.js';
import { layoutTreeOf, NO_VALUES, sliceVector, type Vector } from '../../src/ir/chunk.js';
import { concatVectors } from '../../src/ir/concat-vectors.js';
import { parseType } from '../../src/ir/parse-type.js';
import type { DataType } from '../../src/ir/types.js';
import { valueReader, vectorFromValues } from '../../src/ir/vector-values.js';
import { buffersOf, portable } from '../../src/runtime/workers/messages.js';
import { anyDomain, columns } from '../support/nested-data.js';

const valuesOf = (vector: Vector, type: DataType, length: number) =>
  Array.from({ length }, (_, row) => valueReader(vector, type)(row));

/** With a row cut off its start, and values under its nulls. */
const vectors = fc.tuple(columns(anyDomain(3)), fc.nat()).map(([{ type, all }, holes]) => {
  const values = all.map((value, row) => ((holes >> row) & (holes >> (row + 1)) & 1 ? null : value));
  const whole = vectorFromValues([all[0], ...all], type);
  const validity = Uint8Array.from([null, ...values], (value) => Number(value !== null));
  const layout = layoutTreeOf(type);
  return { type, layout, values, vector: sliceVector({ ...whole, validity }, layout, 1, all.length + 1) };
});
const RUNS = { seed: 1, numRuns: 150 };

it('slices and joins nested vectors', () => {
  const property = fc.property(vectors, fc.nat(), ({ type, layout, values, vector }, at) => {
    const cut = at % values.length;
    const piece = (start: number, end: number) => ({
      rowCount: end - start,
      vector: sliceVector(vector, layout, start, end),
    });
    const joined = concatVectors([piece(cut, values.length), piece(0, cut)], layout);
    expect(valuesOf(joined, type, values.length)).toEqual([...values.slice(cut), ...values.slice(0, cut)]);
  });
  fc.assert(property, RUNS);
});

it('gathers and spreads them', () => {
  const property = fc.property(vectors, fc.array(fc.option(fc.nat())), ({ type, layout, values, vector }, picks) => {
    const rows = picks.map((pick) => (pick === null ? null : pick % values.length));
    const dense = gather(vector, layout, Int32Array.from(rows.filter((row) => row !== null)));
    const sparse = spread(
      dense,
      layout,
      Uint8Array.from(rows, (row) => Number(row !== null)),
    );
    expect(valuesOf(sparse, type, rows.length)).toEqual(rows.map((row) => (row === null ? null : values[row])));
  });
  fc.assert(property, RUNS);
});

it('writes them to a spill block and sends them to a worker', () => {
  const property = fc.property(vectors, ({ type, values, vector }) => {
    const chunk = { rowCount: values.length, vectors: [vector, vector] };
    const own = portable(chunk);
    const copies = [
      chunkIn(concatBytes(partsOf(chunk)), values.length),
      structuredClone(own, { transfer: buffersOf(own) }),
    ];
    for (const { vectors } of [...copies, chunk]) expect(valuesOf(vectors[1], type, values.length)).toEqual(values);
  });
  fc.assert(property, RUNS);
});

it('joins structs that have no fields', () => {
  const empty = { values: NO_VALUES, children: [] };
  const pieces = [
    { rowCount: 2, vector: empty },
    { rowCount: 1, vector: { ...empty, validity: Uint8Array.of(0) } },
  ];
  expect(concatVectors(pieces, { layout: 'struct', children: [] }).validity).toEqual(Uint8Array.of(1, 1, 0));
});

it.each(['struct?<at:timestamp<12>>', 'list?<timestamp<12>>'])(
  'gives Arrow nothing from under a null of %s',
  (text) => {
    const fields = [{ name: 'x', type: parseType(text, 'x') }];
    // Arrow has no unit for the picosecond in the first row.
    const vector = { ...vectorFromValues([[1n], [2000n]], fields[0].type), validity: Uint8Array.of(0, 1) };
    const batch = batchFromChunk({ rowCount: 2, vectors: [vector] }, fields, schemaToArrow(fields));
    expect(batch.data.children[0].children[0].values.at(-1)).toBe(2n);
  },
);
