import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I64, i64 } from '../../../wasm/operands.js';
import { divideWide, wordVariable } from '../wide.js';

/** Eight times the character 0. */
export const ZEROS = 0x3030_3030_3030_3030n;
/** Digits are written this many at a time, so up to seven zeros come before the first. */
export const BLOCK = 8;

export function code(character: string): number {
  return character.charCodeAt(0);
}

/** Writes an unsigned number so that it ends at `end`, and gives its start. */
export const writeDigits = routine('writeDigits', ['i32', 'i64'], ['i32'], (fn, [end, value]) => {
  const [at, rest] = [fn.variable(end.sub(BLOCK)), fn.variable(value)];
  fn.while(rest.geU(1e8), () => {
    const upper = fn.let(rest.divU(1e8));
    fn.store(at, 0, spread(fn, rest.sub(upper.mul(1e8))).or(ZEROS));
    rest.set(upper);
    at.set(at.sub(BLOCK));
  });
  const first = spread(fn, rest);
  fn.store(at, 0, first.or(ZEROS));
  fn.return(
    at.add(
      first
        .or(1n << 56n)
        .trailingZeros()
        .toI32()
        .shrU(3),
    ),
  );
});

export const writeWideDigits = routine('writeWideDigits', ['i32', 'i64', 'i64'], ['i32'], (fn, [end, ...value]) => {
  const at = fn.variable(end);
  const [rest, setRest] = wordVariable(fn, value);
  fn.while(rest[1].ne(0), () => {
    const [low, high, last] = fn.call(divideWide, ...rest, i64(1), i64(0), i64(10n ** 16n), i64(0));
    fn.store(at.sub(2 * BLOCK), 0, i64(ZEROS));
    fn.call(writeDigits, at, last);
    at.set(at.sub(2 * BLOCK));
    setRest([low, high]);
  });
  fn.return(...fn.call(writeDigits, at, rest[0]));
});

/** The eight digits of a number, one in each byte and the first lowest. Each step halves all lanes at once. */
function spread(fn: FunctionBuilder, value: I64): I64 {
  const halve = (lanes: I64, upper: I64, unit: number, bits: number): I64 => {
    const quotients = fn.let(upper);
    return fn.let(quotients.or(lanes.sub(quotients.mul(unit)).shl(bits)));
  };
  const eight = fn.let(value);
  const fours = halve(eight, eight.mul(109_951_163).shrU(40), 10_000, 32);
  const twos = halve(fours, fours.mul(10_486).shrU(20).and(0x7f_0000_007fn), 100, 16);
  return halve(twos, twos.mul(103).shrU(10).and(0x000f_000f_000f_000fn), 10, 8);
}

/** The inverse of `spread`. */
export function gather(digits: I64): I64 {
  const twos = digits
    .mul(10 * 2 ** 8 + 1)
    .shrU(8)
    .and(0x00ff_00ff_00ff_00ffn);
  const fours = twos
    .mul(100 * 2 ** 16 + 1)
    .shrU(16)
    .and(0x0000_ffff_0000_ffffn);
  return fours.mul((10_000n << 32n) + 1n).shrU(32);
}

/** Up to eight ASCII characters, as they are loaded. */
export function wordOf(text: string): bigint {
  return [...text].reduceRight((word, character) => (word << 8n) | BigInt(code(character)), 0n);
}
