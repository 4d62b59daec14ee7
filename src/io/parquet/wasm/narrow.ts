import { type Layout, LAYOUT_WIDTH } from '../../../ir/chunk.js';
import type { Range } from '../../../ir/types.js';
import { type Routine, routine } from '../../../wasm/function-builder.js';
import { i32, type IntegerWidth } from '../../../wasm/operands.js';
import { failIf } from './moves.js';
import { workspace } from './workspace.js';

const routines = new Map<string, Routine>();

/** Integers in another layout, of at most 64 bits, that holds `range`. Undefined if one lies outside that range. */
export function narrowIntegers(values: Uint8Array, from: Layout, to: Layout, range: Range): Uint8Array | undefined {
  const width = LAYOUT_WIDTH[to] as IntegerWidth;
  const name = `narrow_${from}_${width}`;
  if (!routines.has(name)) routines.set(name, narrowRoutine(name, from, width));
  const length = (values.length / LAYOUT_WIDTH[from]) * width;
  const start = workspace.put(values);
  const output = workspace.allocate(length);
  const fits = workspace.run(routines.get(name)!, start, start + values.length, output, range.min, range.max);
  return fits ? workspace.copyOut(output, length) : undefined;
}

function narrowRoutine(name: string, from: Layout, width: IntegerWidth): Routine {
  const stride = LAYOUT_WIDTH[from];
  return routine(name, ['i32', 'i32', 'i32', 'i64', 'i64'], ['i32'], (fn, [input, end, output, min, max]) => {
    const write = fn.variable(output);
    const span = fn.let(max.sub(min));
    fn.for(input, end, stride, (at) => {
      const value = fn.let(at.loadInteger(Math.min(stride, 8) as IntegerWidth, from.startsWith('i')));
      failIf(fn, value.sub(min).gtU(span), 0);
      if (from === 'i128') failIf(fn, at.loadI64(8).ne(value.shr(63)), 0);
      fn.storeInteger(write, 0, value, width);
      write.set(write.add(width));
    });
    fn.return(i32(1));
  });
}
