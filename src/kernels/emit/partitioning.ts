import { INTEGER_RANGES } from '../../ir/types.js';
import { i32 } from '../../wasm/operands.js';
import { order } from './compare.js';
import { anyOf, exactConstant, int, unlessNull } from './datum.js';
import type { Emitters } from './emitter.js';
import { hashKeys } from './hash.js';

export const PARTITIONING_EMITTERS: Emitters = {
  '#part'({ fn }, keys, { options: { count, seed } }) {
    const hash = hashKeys(fn, [exactConstant(BigInt(seed) + 1n), ...keys]);
    return int(hash.toI64U().mul(Number(count)).shrU(32), { min: 0n, max: BigInt(count) });
  },
  '#side'({ fn }, [a, b], { options }) {
    const [x, y] = [a.isNull ?? i32(0), b.isNull ?? i32(0)];
    const side = fn.variable('nulls_first' in options ? y.sub(x) : x.sub(y));
    unlessNull(fn, anyOf([a.isNull, b.isNull]), () =>
      side.set('descending' in options ? order(fn, b, a) : order(fn, a, b)),
    );
    return int(side.toI64(), INTEGER_RANGES.i32);
  },
};
