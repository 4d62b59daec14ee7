import type { Piece } from '../../ir/chunk.js';
import { LARGEST_DICTIONARY } from '../../ir/text-dictionary.js';

/** Gives strings codes in order of first appearance. */
export class DictionaryBuilder {
  private count = 0;
  private text = new Uint8Array(1024);
  private readonly bounds: Int32Array;
  /** Each entry's code plus 1. */
  private readonly slots: Int32Array;

  constructor(private readonly mostEntries: number) {
    this.bounds = new Int32Array(mostEntries + 1);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * mostEntries + 2)));
  }

  get entries(): { values: Uint8Array; offsets: Int32Array } {
    return { values: this.text, offsets: this.bounds.subarray(0, this.count + 1) };
  }

  /** A null has the code 0. Absent once the entries are too many or too long. */
  encode({ rowCount, vector: { values, offsets, validity } }: Piece): Uint16Array | undefined {
    const codes = new Uint16Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      if (validity?.[row] === 0) continue;
      const code = this.codeOf(values, offsets![row], offsets![row + 1]);
      if (code < 0) return undefined;
      codes[row] = code;
    }
    return codes;
  }

  private codeOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots, bounds, text } = this;
    const length = end - start;
    for (
      let slot = hashOf(bytes, start, end) >>> Math.clz32(slots.length - 1);
      ;
      slot = (slot + 1) & (slots.length - 1)
    ) {
      const code = slots[slot] - 1;
      if (code < 0) return this.add(slot, bytes.subarray(start, end));
      const first = bounds[code];
      if (bounds[code + 1] - first !== length) continue;
      let matched = 0;
      while (matched < length && text[first + matched] === bytes[start + matched]) matched++;
      if (matched === length) return code;
    }
  }

  private add(slot: number, entry: Uint8Array): number {
    const start = this.bounds[this.count];
    const end = start + entry.length;
    if (this.count === this.mostEntries || end > LARGEST_DICTIONARY.bytes) return -1;
    if (end > this.text.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.text);
      this.text = larger;
    }
    this.text.set(entry, start);
    this.bounds[++this.count] = end;
    this.slots[slot] = this.count;
    return this.count - 1;
  }
}

export function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
  return hash;
}
