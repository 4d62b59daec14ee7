import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { findBytes, holdsAt } from '../byte-routines.js';
import { bool, type Bytes, type Datum } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { folded } from './letter-case.js';
import { lengthOf } from './slices.js';
import { bytesBefore } from './text-routines.js';
import { between, endOf, lengthResult, withTemporaries } from './text.js';

export const TEXT_SEARCH_EMITTERS: Emitters = {
  starts_with: search((fn, text, part) => bool(matches(fn, text, part, [], undefined))),
  ends_with: search((fn, text, part) => bool(matches(fn, text, undefined, [], part))),
  contains: search((fn, text, part) => bool(find(fn, text, part).ne(0).or(part.length.isZero()))),
  strpos: search((fn, text, part) => {
    const after = find(fn, text, part);
    const position = fn.variable(part.length.isZero());
    fn.if(after, () => position.set(lengthOf(fn, between(text.pointer, after.sub(part.length))).add(1)));
    return lengthResult(position);
  }),
  count_substring: search((fn, text, part) => {
    const count = fn.declare('i32');
    fn.if(
      part.length,
      () => count.set(occurrences(fn, text, part)),
      () => count.set(lengthOf(fn, text).add(1)),
    );
    return lengthResult(count);
  }),
};

function search(emit: (fn: FunctionBuilder, text: Bytes, part: Bytes) => Datum): Emitter {
  return (context, args, { options: { case_sensitivity } }) => {
    const body = (): Datum => {
      const [text, part] = args.map((arg) => folded(context, arg as Bytes, case_sensitivity));
      return emit(context.fn, text, part);
    };
    return case_sensitivity ? withTemporaries(context, body) : body();
  };
}

/** The address just after the first occurrence, or 0 if there is none or the part is empty. */
export function find(fn: FunctionBuilder, text: Bytes, part: Bytes): I32 {
  const after = fn.variable(i32(0));
  fn.if(part.length, () => after.set(fn.call(findBytes, text.pointer, endOf(text), part.pointer, part.length)[0]));
  return after;
}

/** How often a non-empty part occurs, without overlaps. */
export function occurrences(fn: FunctionBuilder, text: Bytes, part: Bytes): I32 {
  return fn.call(countOccurrences, text.pointer, endOf(text), part.pointer, part.length)[0];
}

const countOccurrences = routine(
  'countOccurrences',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [start, end, needle, length]) => {
    const count = fn.variable(i32(0));
    fn.if(length.eq(1), () => {
      const byte = fn.let(needle.loadByte().splatBytes());
      fn.for(start, end, 16, (at) =>
        count.set(count.add(at.loadV128().equalBytes(byte).byteMask().and(bytesBefore(at, end)).countOnes())),
      );
      fn.return(count);
    });
    const at = fn.variable(start);
    fn.loop((again) => {
      at.set(fn.call(findBytes, at, end, needle, length)[0]);
      fn.if(at.isZero(), () => fn.return(count));
      count.set(count.add(1));
      fn.jump(again);
    });
  },
);

/** Whether the text is the prefix, then each inner part in order with anything between, then the suffix. */
export function matches(
  fn: FunctionBuilder,
  text: Bytes,
  prefix: Bytes | undefined,
  inner: readonly Bytes[],
  suffix: Bytes | undefined,
): I32 {
  const found = fn.variable(i32(0));
  const [prefixLength, suffixLength] = [prefix?.length ?? i32(0), suffix?.length ?? i32(0)];
  fn.block((mismatch) => {
    fn.jumpIf(text.length.ltU(prefixLength.add(suffixLength)), mismatch);
    const end = fn.let(text.pointer.add(text.length).sub(suffixLength));
    if (prefix) fn.jumpIf(holdsAt(fn, text.pointer, prefix).not(), mismatch);
    if (suffix) fn.jumpIf(holdsAt(fn, end, suffix).not(), mismatch);
    let position = text.pointer.add(prefixLength);
    for (const part of inner.filter(({ constant }) => constant?.length !== 0)) {
      [position] = fn.call(findBytes, position, end, part.pointer, part.length);
      fn.jumpIf(position.isZero(), mismatch);
    }
    found.set(i32(1));
  });
  return found;
}
