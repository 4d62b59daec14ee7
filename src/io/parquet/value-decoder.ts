import type { Encoding as PageEncoding } from 'hyparquet';
import { type Layout, LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import type { Encoding } from '../../ir/table.js';
import { decodeText } from '../../ir/value-bytes.js';
import type { IntegerWidth } from '../../wasm/operands.js';
import { gather } from '../arrow/buffers/gather.js';
import { bytesOf } from '../arrow/buffers/views.js';
import { type ColumnFormat, isPlainInteger } from './column-format.js';
import { damaged } from './damage.js';
import { logicalValues } from './logical-values.js';
import { decodeRuns } from './run-length.js';
import { storedValues } from './stored-values.js';
import { lookUpByteArrays, plainByteArrays } from './wasm/byte-arrays.js';
import { lookUp } from './wasm/look-up.js';
import { narrowIntegers } from './wasm/narrow.js';
import { workspace } from './wasm/workspace.js';

interface Dictionary {
  readonly vector: Vector;
  /** The vector's values, and its offsets if it has any. */
  readonly parts: readonly Uint8Array[];
  /** Not if an entry breaks the encoding. That is no fault until a row uses it. */
  readonly isEncoded: boolean;
}

const codeMaps = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

export function usesDictionary(encoding: PageEncoding | undefined): boolean {
  return encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY';
}

/** Decodes the values of one column chunk's pages. It proves that they keep to `target`, as generated code trusts that. */
export class ValueDecoder {
  private dictionary?: Dictionary;

  constructor(
    private readonly format: ColumnFormat,
    private readonly target?: Encoding,
  ) {}

  /** What a page of indices needs in the workspace. */
  get dictionaryParts(): readonly Uint8Array[] | undefined {
    return this.dictionary?.parts;
  }

  readDictionary(data: Uint8Array, stated: PageEncoding | undefined, count: number): Vector {
    if (this.dictionary) throw damaged('a column chunk has two dictionaries');
    const encoding = stated === 'PLAIN_DICTIONARY' ? 'PLAIN' : stated;
    const encoded = this.encodedValues(data, encoding, count);
    const vector = encoded ?? this.typedValues(data, encoding, count);
    const parts = vector.offsets ? [vector.values, bytesOf(vector.offsets)] : [vector.values];
    this.dictionary = { vector, parts, isEncoded: encoded !== undefined };
    return vector;
  }

  /** The `count` values of a page that are not null. */
  decode(data: Uint8Array, encoding: PageEncoding | undefined, count: number): Vector {
    const vector =
      count > 0 && usesDictionary(encoding) ? this.lookUp(data, count) : this.encodedValues(data, encoding, count);
    if (!vector) throw damaged('a value contradicts what the footer says of its column');
    return vector;
  }

  private lookUp(data: Uint8Array, count: number): Vector | undefined {
    if (!this.dictionary) throw damaged('a page refers to a dictionary that is missing');
    const { isEncoded } = this.dictionary;
    const layout = isEncoded && this.target ? this.target.layout : layoutOf(this.format.type);
    const vector = entriesAt(this.dictionary, layout, data, count);
    return isEncoded ? vector : this.encode(vector);
  }

  private encodedValues(data: Uint8Array, encoding: PageEncoding | undefined, count: number): Vector | undefined {
    const { format, target } = this;
    if (!target?.range || !isPlainInteger(format)) {
      return this.encode(this.typedValues(data, encoding, count));
    }
    // The range lies within the type, so one check serves for both.
    const stored = format.physical === 'INT64' ? 'i64' : format.type.kind === 'u32' ? 'u32' : 'i32';
    return this.encode(storedValues(data, encoding, count, format), stored);
  }

  private typedValues(data: Uint8Array, encoding: PageEncoding | undefined, count: number): Vector {
    const { format } = this;
    const { kind } = format.type;
    if (encoding !== 'PLAIN' || format.physical !== 'BYTE_ARRAY') {
      return logicalValues(storedValues(workspace.keep(data), encoding, count, format), count, format);
    }
    const stored = plainByteArrays(data, count, kind === 'string');
    return kind === 'string' ? stored : logicalValues(stored, count, format);
  }

  /** Undefined if a value breaks the encoding. */
  private encode(vector: Vector, from = layoutOf(this.format.type)): Vector | undefined {
    const { target } = this;
    if (target?.dictionary) return codesOf(vector, target.dictionary, target.layout);
    if (!target?.range) return vector;
    const values = narrowIntegers(vector.values, from, target.layout, target.range);
    return values && { values };
  }
}

function entriesAt({ vector, parts }: Dictionary, layout: Layout, page: Uint8Array, count: number): Vector {
  const [values, offsets] = parts;
  if (layout === 'bytes') return lookUpByteArrays(page, count, values, offsets);
  if (layout === 'i128') return gather(vector, layout, decodeRuns(page.subarray(1), page[0], count));
  const width = LAYOUT_WIDTH[layout] as IntegerWidth;
  const entries = { address: workspace.put(values), count: values.length / width, width, stride: width };
  return { values: workspace.copyOut(lookUp(page, count, entries), count * width) };
}

function codesOf({ values, offsets }: Vector, dictionary: readonly string[], layout: Layout): Vector | undefined {
  let known = codeMaps.get(dictionary);
  if (!known) codeMaps.set(dictionary, (known = new Map(dictionary.map((entry, code) => [entry, code]))));
  const codes = new (layout === 'u8' ? Uint8Array : Uint16Array)(offsets!.length - 1);
  for (let row = 0; row < codes.length; row++) {
    const code = known.get(decodeText(values, offsets![row], offsets![row + 1]));
    if (code === undefined) return undefined;
    codes[row] = code;
  }
  return { values: bytesOf(codes) };
}
