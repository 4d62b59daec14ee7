import { routine } from '../../../wasm/function-builder.js';
import { i32 } from '../../../wasm/operands.js';
import type { Bytes } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { buildText, checkedLength, endOf } from './text.js';

/** Up to 8 bytes in place of each byte. */
export interface ExpansionTable {
  /** 8 bytes for each, and then a byte for the length of each. */
  readonly entries: Uint8Array;
  readonly longest: number;
}

const LENGTHS = 8 * 256;

/** `expand` is given a byte as a character of Latin-1, and gives nothing for one that stays. */
export function expansionTable(expand: (character: string, byte: number) => string | undefined): ExpansionTable {
  const [entries, encoder] = [new Uint8Array(LENGTHS + 256), new TextEncoder()];
  for (let byte = 0; byte < 256; byte++) {
    const text = expand(String.fromCharCode(byte), byte);
    const content = text === undefined ? [byte] : encoder.encode(text);
    entries.set(content, 8 * byte);
    entries[LENGTHS + byte] = content.length;
  }
  return { entries, longest: Math.max(...entries.subarray(LENGTHS)) };
}

export function expanded(context: EmitContext, text: Bytes, { entries, longest }: ExpansionTable): Bytes {
  const { fn, data } = context;
  const capacity = checkedLength(context, text.length.toI64U().mul(longest));
  const table = i32(data.add(entries));
  return buildText(context, capacity, (target) => fn.call(expandBytes, target, text.pointer, endOf(text), table)[0]);
}

const expandBytes = routine('expandBytes', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end, table]) => {
  const out = fn.variable(target);
  fn.for(start, end, 1, (at) => {
    const byte = fn.let(at.loadByte());
    fn.store(out, 0, table.add(byte.shl(3)).loadI64());
    out.set(out.add(table.add(byte).loadByte(LENGTHS)));
  });
  fn.return(out);
});
