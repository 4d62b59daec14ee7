import type { DataType } from '../../ir/types.js';
import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type F64, type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import { partialWord } from './byte-routines.js';
import { type Datum, unlessNull } from './datum.js';
import { routineByLayout, rowReader, vectorsOf } from './vectors.js';

const GOLDEN_RATIO = 0x9e3779b97f4a7c15n;
const ODD_MIXER = 0xd6e8feb86659fd93n;
const NULL_WORD = 0x5bd1e9955bd1e995n;

/**
 * A 32-bit hash on which values that are not distinct agree, whether narrow or wide. A dictionary code is hashed as
 * a number, so it only agrees with codes of the same dictionary.
 */
export function hashKeys(fn: FunctionBuilder, keys: readonly Datum[]): I32 {
  const hash = keys.reduce((state, key) => absorb(fn, state, wordOrNull(fn, key)), i64(0));
  return fn.let(hash.mul(ODD_MIXER).shrU(32).toI32());
}

/** The bits of a float, the same for -0 and 0 and for every NaN. */
export function canonicalBits(value: F64): I64 {
  return value.ne(value).select(i64(0x7ff8n << 48n), value.add(0).bits());
}

function absorb(fn: FunctionBuilder, state: I64, word: I64): I64 {
  const product = fn.let(state.xor(word).mul(GOLDEN_RATIO));
  return product.xor(product.shrU(32));
}

function wordOrNull(fn: FunctionBuilder, key: Datum): I64 {
  if (!key.isNull) return wordOf(fn, key);
  const word = fn.variable(i64(NULL_WORD));
  unlessNull(fn, key.isNull, () => word.set(wordOf(fn, key)));
  return word;
}

function wordOf(fn: FunctionBuilder, key: Datum): I64 {
  switch (key.form) {
    case 'bool':
    case 'coded':
      return key.value.toI64U();
    case 'int':
      return key.value;
    case 'wide':
      return key.low.xor(key.high.sub(key.low.shr(63)).mul(ODD_MIXER));
    case 'float': {
      // Round numbers differ only in their high bits, which a multiplication would not spread.
      const bits = fn.let(canonicalBits(key.value));
      return bits.xor(bits.shrU(32));
    }
    case 'bytes':
      return fn.call(hashBytes, key.pointer, key.length)[0];
    case 'nested':
      return vectorsOf(key).reduce(
        (state, [vector, type]) => fn.call(hashRows(type), vector, key.start, key.length, state)[0],
        key.length.toI64U().mul(ODD_MIXER),
      );
  }
}

const hashRows: (type: DataType) => Routine<readonly ['i32', 'i32', 'i32', 'i64'], readonly ['i64']> = routineByLayout(
  'hashRows',
  ['i32', 'i32', 'i32', 'i64'],
  ['i64'],
  (fn, [vector, start, count, seed], type) => {
    const [state, read] = [fn.variable(seed), rowReader(fn, vector, type)];
    fn.for(start, start.add(count), 1, (row) => state.set(absorb(fn, state, wordOrNull(fn, read(row)))));
    fn.return(state);
  },
);

const hashBytes = routine('hashBytes', ['i32', 'i32'], ['i64'], (fn, [start, length]) => {
  const state = fn.variable(length.toI64U().mul(ODD_MIXER));
  const whole = fn.let(length.and(~7));
  fn.for(i32(0), whole, 8, (at) => state.set(absorb(fn, state, start.add(at).loadI64())));
  fn.return(state.xor(partialWord(start.add(whole), length.and(7))));
});
