import { rangeOf, simpleType } from '../../ir/types.js';
import { decodeText } from '../../ir/value-bytes.js';
import { type I32, i32, type I64 } from '../../wasm/operands.js';
import { append, copyBytes } from './arena.js';
import { bytesEqual, countCodePoints, findBytes, holdsAt, skipCodePoints } from './byte-routines.js';
import { bool, type Bytes, bytes, constant, type Datum, type Exact, int } from './datum.js';
import { type EmitContext, type Emitter, type Emitters, hasOptions } from './emitter.js';
import { fit, narrow } from './exact.js';
import { I64_RANGE } from './ranges.js';
import { FRAME } from './structs.js';

const LENGTHS = { min: 0n, max: (1n << 31n) - 1n };

export const TEXT_EMITTERS: Emitters = {
  starts_with: plain((context, [text, part]) => bool(matches(context, text, part, [], undefined))),
  ends_with: plain((context, [text, part]) => bool(matches(context, text, undefined, [], part))),
  contains: plain((context, [text, part]) => {
    if (!part.constant) context.bailIf(part.length.isZero());
    return bool(matches(context, text, undefined, [part], undefined));
  }),
  like: plain((context, [text, pattern, escape]) => (escape ? undefined : like(context, text, pattern))),
  concat: plain(concat),
  substring: (context, args, signature) => (hasOptions(signature) ? undefined : substring(context, args)),
  char_length: (context, [text], { result }) => {
    const bounds = result.kind === 'decimal' ? undefined : rangeOf(result);
    if (!bounds || text.form !== 'bytes') return undefined;
    return fit(context, int(context.fn.call(countCodePoints, text.pointer, text.length)[0].toI64U(), LENGTHS), bounds);
  },
};

/** For functions of text alone, with their default options. */
function plain(emit: (context: EmitContext, args: readonly Bytes[]) => Datum | undefined): Emitter {
  return (context, args, signature) => {
    const suits = !hasOptions(signature) && args.every((arg) => arg.form === 'bytes');
    return suits ? emit(context, args) : undefined;
  };
}

/** Handles constant patterns whose only wildcard is `%`. */
function like(context: EmitContext, text: Bytes, { constant: source }: Bytes): Datum | undefined {
  const pattern = source && decodeText(source, 0, source.length);
  if (pattern === undefined || /[_\\]/.test(pattern)) return undefined;
  const parts = pattern.split('%').map((part) => constant(part, simpleType('string'), context.data) as Bytes);
  if (parts.length === 1) return bool(bytesEqual(context.fn, text, parts[0]));
  return bool(matches(context, text, parts[0], parts.slice(1, -1), parts.at(-1)));
}

/** Whether the text is the prefix, then each inner part in order with anything between, then the suffix. */
function matches(
  { fn }: EmitContext,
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

function substring(context: EmitContext, [text, start, length]: readonly Datum[]): Datum {
  const { fn } = context;
  const { pointer, length: size } = text as Bytes;
  const atLeast = (datum: Datum, min: bigint): I64 =>
    narrow(context, fit(context, datum as Exact, { ...I64_RANGE, min })).value;
  const end = fn.let(pointer.add(size));
  const [first] = fn.call(skipCodePoints, pointer, end, atLeast(start, 1n).sub(1));
  const [last] = length ? fn.call(skipCodePoints, first, end, atLeast(length, 0n)) : [end];
  return bytes(first, last.sub(first));
}

function concat(context: EmitContext, parts: readonly Bytes[]): Datum | undefined {
  const { fn } = context;
  if (parts.some((part: Datum) => part.isNull)) return undefined;
  const total = fn.let(parts.reduce((sum, { length }) => sum.add(length.toI64U()), i32(0).toI64U()));
  context.bailIf(total.gt(1 << 20));
  const start = append(fn, context.frame, FRAME.scratch, total.toI32());
  parts.reduce((target, { pointer, length }) => {
    copyBytes(fn, target, pointer, length);
    return fn.let(target.add(length));
  }, start);
  return bytes(start, total.toI32());
}
