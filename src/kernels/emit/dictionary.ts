import type { StaticData } from './static-data.js';

interface Encoded {
  readonly text: Uint8Array;
  readonly lengths: readonly number[];
}

const encoder = new TextEncoder();
const known = new WeakMap<readonly string[], Encoded>();

/** Distinct strings in ascending order, so that their codes compare as they do. */
export class Dictionary {
  private address: number | undefined;

  constructor(
    readonly strings: readonly string[],
    private readonly data: StaticData,
  ) {}

  /** The address of a pointer and a length for each code. Only a query that needs the text pays for it. */
  get table(): number {
    if (this.address === undefined) {
      const { text, lengths } = encoded(this.strings);
      const entries = new Uint32Array(2 * lengths.length);
      lengths.reduce((pointer, length, code) => {
        entries[2 * code] = pointer;
        entries[2 * code + 1] = length;
        return pointer + length;
      }, this.data.add(text));
      this.address = this.data.add(entries);
    }
    return this.address;
  }
}

/** A table's dictionary serves many queries, and is encoded once. */
function encoded(strings: readonly string[]): Encoded {
  if (!known.has(strings)) {
    known.set(strings, {
      text: encoder.encode(strings.join('')),
      lengths: strings.map((text) => encoder.encode(text).length),
    });
  }
  return known.get(strings)!;
}
