import { routine } from '../../../wasm/function-builder.js';
import { i32 } from '../../../wasm/operands.js';
import type { Bytes } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { buildText, endOf } from './text.js';
import { continuesCodePoint } from './utf8.js';

const BACKWARDS = Uint8Array.from({ length: 16 }, (_, i) => 15 - i);

export const REVERSE_EMITTERS: Emitters = {
  reverse: (context, args) => {
    const [text] = args as readonly Bytes[];
    const order = i32(context.data.add(BACKWARDS));
    return buildText(context, text.length, (target) => {
      context.fn.call(reverseText, target, text.pointer, endOf(text), order);
      return target.add(text.length);
    });
  },
};

/** Runs of ASCII go 16 bytes at a time. No text lies in the first 16 bytes of memory, so reading before it is safe. */
const reverseText = routine('reverseText', ['i32', 'i32', 'i32', 'i32'], [], (fn, [target, start, end, order]) => {
  const at = fn.variable(end);
  const out = target.add(end.sub(at));
  fn.while(at.gtU(start), () => {
    const reversed = fn.let(at.sub(16).loadV128().swizzle(order.loadV128()));
    fn.store(out, 0, reversed);
    at.set(at.sub(reversed.byteMask().or(0x10000).trailingZeros()));
    fn.while(at.gtU(start), (ascii) => {
      const first = fn.variable(at.sub(1));
      fn.jumpIf(first.loadByte().ltU(0x80), ascii);
      const withinReach = first.gtU(start).and(at.sub(first).ltU(4));
      fn.while(withinReach.and(continuesCodePoint(first)), () => first.set(first.sub(1)));
      fn.store(out, 0, first.loadI32());
      at.set(first);
    });
  });
});
