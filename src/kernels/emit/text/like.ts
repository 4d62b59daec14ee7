import { isValueError } from '../../../ir/errors.js';
import { i32, type I32 } from '../../../wasm/operands.js';
import { caseFolder } from '../../text/letter-case.js';
import { ANY_ONE, ANY_RUN, type LikePattern, parseLike } from '../../text/like-pattern.js';
import { bytesEqual } from '../byte-routines.js';
import { bool, type Bytes, bytes } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { folded } from './letter-case.js';
import { ANY_ONE_BYTE, ANY_RUN_BYTE, encodeEscaped, encodeWildcards, matchesWildcards } from './like-routines.js';
import { lengthOf } from './slices.js';
import { matches } from './text-search.js';
import { buildText, constantText, endOf, textOf, withTemporaries } from './text.js';

export const LIKE_EMITTERS: Emitters = {
  like: (context, args, { options: { case_sensitivity, trailing_escape } }) => {
    const mayEndInEscape = trailing_escape === 'LITERAL';
    const [given, pattern, escape] = args as readonly [Bytes, Bytes, Bytes?];
    const known = constantPattern(args.slice(1) as Bytes[], case_sensitivity, mayEndInEscape);
    const test = (): I32 => {
      const text = folded(context, given, case_sensitivity);
      if (known) return likeConstant(context, text, known);
      return likeEncoded(
        context,
        text,
        folded(context, encoded(context, pattern, escape, mayEndInEscape), case_sensitivity),
      );
    };
    return bool(known && !case_sensitivity ? test() : withTemporaries(context, test));
  },
};

/** A faulty pattern is treated like a column's, so that it fails only if a row reaches it. */
function constantPattern(
  args: readonly Bytes[],
  sensitivity: string | undefined,
  mayEndInEscape: boolean,
): LikePattern | undefined {
  const texts = args.map(textOf);
  if (!texts.every((text) => text !== undefined)) return undefined;
  const [pattern, escape = ''] = texts;
  try {
    return parseLike(pattern, escape, caseFolder(sensitivity), mayEndInEscape);
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

function likeConstant(context: EmitContext, text: Bytes, pattern: LikePattern): I32 {
  const { fn, data } = context;
  if (pattern.includes(ANY_ONE)) {
    const content = encodePattern(pattern);
    return likeEncoded(context, text, bytes(i32(data.add(content)), i32(content.length)));
  }
  const runs = [''];
  for (const symbol of pattern) {
    if (symbol === ANY_RUN) runs.push('');
    else runs[runs.length - 1] += String.fromCodePoint(symbol);
  }
  const parts = runs.map((run) => constantText(context, run));
  if (parts.length === 1) return bytesEqual(fn, text, parts[0]);
  return matches(fn, text, parts[0], parts.slice(1, -1), parts.at(-1));
}

function likeEncoded({ fn }: EmitContext, text: Bytes, pattern: Bytes): I32 {
  return fn.call(matchesWildcards, text.pointer, endOf(text), pattern.pointer, endOf(pattern))[0];
}

function encodePattern(pattern: LikePattern): Uint8Array {
  const encoder = new TextEncoder();
  const encode = (symbol: number): number[] =>
    symbol < 0 ? [symbol === ANY_RUN ? ANY_RUN_BYTE : ANY_ONE_BYTE] : [...encoder.encode(String.fromCodePoint(symbol))];
  return Uint8Array.from(pattern.flatMap(encode));
}

/** As `encodePattern`, for the current row. */
function encoded(context: EmitContext, pattern: Bytes, escape: Bytes | undefined, mayEndInEscape: boolean): Bytes {
  const { fn } = context;
  const ends = [pattern.pointer, endOf(pattern)] as const;
  if (!escape) return buildText(context, pattern.length, (target) => fn.call(encodeWildcards, target, ...ends)[0]);
  fn.if(escape.length.gtU(1), () => context.bailIf(lengthOf(fn, escape).ne(1).or(escape.length.gtU(4))));
  return buildText(context, pattern.length, (target) => {
    const [end, endsWithEscape] = fn.call(encodeEscaped, target, ...ends, escape.pointer, escape.length);
    if (!mayEndInEscape) {
      context.bailIf(endsWithEscape);
      return end;
    }
    const kept = fn.let(endsWithEscape.select(escape.length, i32(0)));
    fn.for(i32(0), kept, 1, (at) => fn.storeByte(end.add(at), 0, escape.pointer.add(at).loadByte()));
    return end.add(kept);
  });
}
