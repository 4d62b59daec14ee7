import { decodeText } from '../../../ir/value-bytes.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { parseReplacement } from '../../scalar/regexp.js';
import { append } from '../arena.js';
import type { Bytes } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { FRAME } from '../structs.js';
import { PIECE, SPAN } from './layout.js';
import { type Pattern, unlessInvalid } from './pattern.js';
import { hasEscape } from './replace-routines.js';

/** The pieces of a replacement, and the automaton that finds the groups among them. */
export interface Replacement {
  readonly tables: Int32Array;
  readonly pieces: I32;
  readonly count: number;
}

/** One that is not a constant bails out unless it is plain text. */
export function replacementOf(context: EmitContext, pattern: Pattern, template: Bytes): Replacement | undefined {
  const { fn, data } = context;
  const { constant } = template;
  if (!constant) {
    const tables = pattern.finder([]);
    if (!tables) return undefined;
    context.bailIf(fn.call(hasEscape, template.pointer, template.length)[0]);
    const piece = append(fn, context.frame, FRAME.scratch, PIECE.bytes);
    fn.store(piece, PIECE.source, template.pointer);
    fn.store(piece, PIECE.length, template.length);
    return { tables, pieces: piece, count: 1 };
  }
  const parsed = unlessInvalid(() => parseReplacement(decodeText(constant, 0, constant.length), pattern.regex));
  if (!parsed) return undefined;
  const pieces = parsed.filter((piece) => piece !== '');
  const groups = [...new Set(pieces.filter((piece) => typeof piece === 'number').filter((group) => group > 0))];
  const tables = pattern.finder(groups);
  if (!tables) return undefined;
  const words = pieces.flatMap((piece) => {
    if (typeof piece === 'number') return [(groups.indexOf(piece) + 1) * SPAN.bytes, -1];
    const content = new TextEncoder().encode(piece);
    return [data.add(content), content.length];
  });
  return { tables, pieces: i32(data.add(Int32Array.from(words))), count: pieces.length };
}
