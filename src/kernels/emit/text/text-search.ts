import { isValueError } from '../../../ir/errors.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { caseFolder } from '../../text/letter-case.js';
import { ANY_ONE, ANY_RUN, type LikePattern, parseLike } from '../../text/like-pattern.js';
import { bytesEqual, findBytes, holdsAt } from '../byte-routines.js';
import { bool, type Bytes, type Datum } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { ANY_ONE_BYTE, ANY_RUN_BYTE, countCodePoints, matchesWildcards } from './text-routines.js';
import { changeCase, constantText, lengthResult, textOf } from './text.js';

export const TEXT_SEARCH_EMITTERS: Emitters = {
  starts_with: search((context, text, part) => bool(matches(context, text, part, [], undefined))),
  ends_with: search((context, text, part) => bool(matches(context, text, undefined, [], part))),
  contains: search((context, text, part) => bool(find(context, text, part).ne(0).or(part.length.isZero()))),
  strpos: search((context, text, part) => {
    const { fn } = context;
    const after = find(context, text, part);
    const position = fn.variable(part.length.isZero());
    fn.if(after, () => {
      const [before] = fn.call(countCodePoints, text.pointer, after.sub(part.length).sub(text.pointer));
      position.set(before.add(1));
    });
    return lengthResult(position);
  }),
  like: (context, args, { options: { case_sensitivity } }) => {
    const [text, ...rest] = args as readonly Bytes[];
    const pattern = constantPattern(rest, case_sensitivity);
    return pattern && bool(like(context, folded(context, text, case_sensitivity), pattern));
  },
};

function search(emit: (context: EmitContext, text: Bytes, part: Bytes) => Datum): Emitter {
  return (context, args, { options }) => {
    const [text, part] = args.map((arg) => folded(context, arg as Bytes, options.case_sensitivity));
    return emit(context, text, part);
  };
}

function folded(context: EmitContext, text: Bytes, sensitivity: string | undefined): Bytes {
  if (sensitivity === undefined) return text;
  const known = textOf(text);
  if (known !== undefined) return constantText(context, caseFolder(sensitivity)(known));
  return changeCase(context, text, 'A', sensitivity === 'CASE_INSENSITIVE_ASCII');
}

/** The address just after the first occurrence, or 0 if there is none or the part is empty. */
function find({ fn }: EmitContext, { pointer, length }: Bytes, part: Bytes): I32 {
  const after = fn.variable(i32(0));
  fn.if(part.length, () => after.set(fn.call(findBytes, pointer, pointer.add(length), part.pointer, part.length)[0]));
  return after;
}

/** A faulty pattern is left to the plain definition, which fails only if a row reaches it. */
function constantPattern(args: readonly Bytes[], sensitivity: string | undefined): LikePattern | undefined {
  const texts = args.map(textOf);
  if (!texts.every((text) => text !== undefined)) return undefined;
  const [pattern, escape = ''] = texts;
  try {
    return parseLike(pattern, escape, caseFolder(sensitivity));
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

function like(context: EmitContext, text: Bytes, pattern: LikePattern): I32 {
  const { fn, data } = context;
  if (pattern.includes(ANY_ONE)) {
    const encoded = encodePattern(pattern);
    const start = i32(data.add(encoded));
    return fn.call(matchesWildcards, text.pointer, text.pointer.add(text.length), start, start.add(encoded.length))[0];
  }
  const runs = [''];
  for (const symbol of pattern) {
    if (symbol === ANY_RUN) runs.push('');
    else runs[runs.length - 1] += String.fromCodePoint(symbol);
  }
  const parts = runs.map((run) => constantText(context, run));
  if (parts.length === 1) return bytesEqual(fn, text, parts[0]);
  return matches(context, text, parts[0], parts.slice(1, -1), parts.at(-1));
}

function encodePattern(pattern: LikePattern): Uint8Array {
  const encoder = new TextEncoder();
  const encode = (symbol: number): number[] =>
    symbol < 0 ? [symbol === ANY_RUN ? ANY_RUN_BYTE : ANY_ONE_BYTE] : [...encoder.encode(String.fromCodePoint(symbol))];
  return Uint8Array.from(pattern.flatMap(encode));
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
