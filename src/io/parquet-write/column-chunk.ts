import { packBits } from '../arrow/buffers/bits.js';
import { bytesOf, viewOf } from '../arrow/buffers/views.js';
import { concatBytes } from '../concat-bytes.js';
import type { Compress } from './compressors.js';
import { dictionaryOf } from './dictionary.js';
import type { LeafColumn } from './leaf-columns.js';
import type { LeafFormat } from './leaf-format.js';
import { type ChunkSummary, pageHeader, type PageSummary } from './metadata.js';
import { bitWidthFor, encodeRunLength, type SmallIntegers } from './run-length.js';
import { type StoredValues, storedValues } from './stored-values.js';
import { countNaNs, valueBounds } from './value-bounds.js';

export interface ColumnChunk extends ChunkSummary {
  readonly parts: readonly Uint8Array[];
}

/** The entries of one page, and the values among them. */
interface PageSpan {
  readonly start: number;
  readonly end: number;
  readonly firstValue: number;
  readonly endValue: number;
}

const PAGE_BYTES = 2 ** 20;
/** Bounds what a page of nulls or of narrow indices decodes to. */
const PAGE_ENTRIES = 2 ** 18;

/** Encodes one leaf of one row group as version 1 pages, which every reader knows. */
export function columnChunk(column: LeafColumn, compress: Compress): ColumnChunk {
  const { leaf, entries, repetitions, definitions } = column;
  const { format } = leaf;
  const values = storedValues(column.present, column.presentCount, leaf);
  const dictionary = format.physical === 'BOOLEAN' ? undefined : dictionaryOf(values);
  const indexBits = dictionary ? bitWidthFor(dictionary.distinct.count - 1) : 0;

  const parts: Uint8Array[] = [];
  let [storedSize, uncompressedSize] = [0, 0];
  const addPage = (summary: PageSummary, body: Uint8Array): void => {
    const stored = compress(body);
    const header = pageHeader(summary, body.length, stored.length);
    parts.push(header, stored);
    storedSize += header.length + stored.length;
    uncompressedSize += header.length + body.length;
  };

  if (dictionary) {
    const { count } = dictionary.distinct;
    addPage(
      { kind: 'DICTIONARY_PAGE', entries: count, encoding: 'PLAIN' },
      plain(dictionary.distinct, 0, count, format),
    );
  }
  const dictionarySize = storedSize;
  const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
  const spans = dictionary ? pageSpans(column, indexBits / 8) : pageSpans(column, values.width || 4, values.offsets);
  for (const { start, end, firstValue, endValue } of spans) {
    const sections = [
      ...levels(repetitions?.subarray(start, end), leaf.depth),
      ...levels(definitions?.subarray(start, end), leaf.defined),
      ...(dictionary
        ? [Uint8Array.of(indexBits), encodeRunLength(dictionary.indices.subarray(firstValue, endValue), indexBits)]
        : [plain(values, firstValue, endValue, format)]),
    ];
    addPage({ kind: 'DATA_PAGE', entries: end - start, encoding }, joined(sections));
  }

  return {
    ...{ leaf, entries, parts, storedSize, uncompressedSize, dictionarySize },
    encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
    nullCount: entries - values.count,
    nanCount: format.order === 'float' ? countNaNs(values) : undefined,
    bounds: valueBounds(dictionary?.distinct ?? values, format),
  };
}

/** Each value takes `valueBytes` and what `offsets` give it. Pages end between rows. */
function pageSpans(column: LeafColumn, valueBytes: number, offsets?: Int32Array): PageSpan[] {
  const { leaf, entries, repetitions, definitions } = column;
  const spans: PageSpan[] = [];
  let [start, firstValue, value] = [0, 0, 0];
  for (let entry = 0; entry < entries; entry++) {
    const bytes = (value - firstValue) * valueBytes + (offsets ? offsets[value] - offsets[firstValue] : 0);
    if ((bytes >= PAGE_BYTES || entry - start >= PAGE_ENTRIES) && !repetitions?.[entry]) {
      spans.push({ start, end: entry, firstValue, endValue: value });
      [start, firstValue] = [entry, value];
    }
    if (!definitions || definitions[entry] === leaf.defined) value++;
  }
  return [...spans, { start, end: entries, firstValue, endValue: value }];
}

function levels(values: SmallIntegers | undefined, max: number): Uint8Array[] {
  if (!values) return [];
  const encoded = encodeRunLength(values, bitWidthFor(max));
  return [bytesOf(Uint32Array.of(encoded.length)), encoded];
}

function plain({ bytes, offsets, width }: StoredValues, start: number, end: number, format: LeafFormat): Uint8Array {
  const count = end - start;
  if (format.physical === 'BOOLEAN') return packBits(bytes.subarray(start), count).subarray(0, Math.ceil(count / 8));
  if (!offsets) return bytes.subarray(start * width, end * width);
  // One copy puts all the text at the end of the page. Each value then moves forward, behind its length.
  const page = new Uint8Array(4 * count + offsets[end] - offsets[start]);
  const view = viewOf(page);
  page.set(bytes.subarray(offsets[start], offsets[end]), 4 * count);
  for (let i = start, read = 4 * count, write = 0; i < end; i++) {
    const length = offsets[i + 1] - offsets[i];
    view.setInt32(write, length, true);
    page.copyWithin(write + 4, read, read + length);
    read += length;
    write += 4 + length;
  }
  return page;
}

function joined(sections: readonly Uint8Array[]): Uint8Array {
  return sections.length === 1 ? sections[0] : concatBytes(sections);
}
