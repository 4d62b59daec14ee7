import { i32 } from '../../../wasm/operands.js';
import { copyBytes } from '../arena.js';
import { type Bytes, bytes } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { SMALL_HEX } from './encodings.js';
import { expanded } from './expansion.js';
import { BLOCK_HASHES, type BlockHash, WORDS_64 } from './hash-rounds.js';
import { buildText } from './text.js';

export const HASH_EMITTERS: Emitters = {
  ...Object.fromEntries(Object.keys(BLOCK_HASHES).map((algorithm) => [algorithm.toLowerCase(), inHex(algorithm)])),
  digest: (context, [input], { options }) => {
    const hash = BLOCK_HASHES[options.algorithm];
    return hash && digest(context, input as Bytes, hash);
  },
};

function inHex(algorithm: string): Emitter {
  return (context, [input]) => expanded(context, digest(context, input as Bytes, BLOCK_HASHES[algorithm]!), SMALL_HEX);
}

/** Whole blocks are read in place. The rest is copied, and padded with a set bit, zeros and the length. */
function digest(context: EmitContext, input: Bytes, hash: BlockHash): Bytes {
  const { fn, data } = context;
  const { blockBytes, initial, compress } = hash;
  const result = buildText(context, i32(initial.byteLength + 2 * blockBytes), (state) => {
    copyBytes(fn, state, i32(data.add(initial)), i32(initial.byteLength));
    const whole = fn.let(input.length.and(-blockBytes));
    fn.for(i32(0), whole, blockBytes, (at) => fn.call(compress, state, input.pointer.add(at)));
    const [tail, rest] = [fn.let(state.add(initial.byteLength)), fn.let(input.length.sub(whole))];
    const padded = fn.let(rest.add(blockBytes + blockBytes / 8).and(-blockBytes));
    copyBytes(fn, tail, input.pointer.add(whole), rest);
    fn.for(rest, padded, 16, (at) => fn.store(tail.add(at), 0, i32(0).splatBytes()));
    fn.storeByte(tail.add(rest), 0, 0x80);
    const bits = fn.let(input.length.toI64U().shl(3));
    fn.store(tail.add(padded).sub(8), 0, hash.swap ? WORDS_64.swap(fn, bits) : bits);
    fn.for(i32(0), padded, blockBytes, (at) => fn.call(compress, state, tail.add(at)));
    hash.swap?.(fn, state);
    return state.add(hash.resultBytes);
  });
  return bytes(result.pointer, i32(hash.resultBytes));
}
