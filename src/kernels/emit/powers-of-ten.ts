import { powerOfTen } from '../../ir/types.js';
import type { F64, I32 } from '../../wasm/operands.js';
import { type Exact, exactShape, type Int, reshape } from './datum.js';
import type { EmitContext } from './emitter.js';
import { clamp } from './ranges.js';
import type { StaticData } from './static-data.js';

export const LARGEST_WIDE_POWER = 38;
/** The largest power of ten that is a float. */
export const LARGEST_FLOAT_POWER = 22;

const ENTRY = { low: 0, high: 8, float: 16, bytes: 24 };

/** Gives the address of a table that is computed once, and is placed once in each module that uses it. */
export function sharedTable(compute: () => ArrayBufferView): (data: StaticData) => number {
  const addresses = new WeakMap<StaticData, number>();
  let content: ArrayBufferView | undefined;
  return (data) => addresses.get(data) ?? addresses.set(data, data.add((content ??= compute()))).get(data)!;
}

export const powersOfTen = sharedTable(() => {
  const table = new DataView(new ArrayBuffer(ENTRY.bytes * (LARGEST_WIDE_POWER + 1)));
  for (let exponent = 0; exponent <= LARGEST_WIDE_POWER; exponent++) {
    const [at, power] = [exponent * ENTRY.bytes, powerOfTen(exponent)];
    table.setBigUint64(at + ENTRY.low, power, true);
    table.setBigUint64(at + ENTRY.high, power >> 64n, true);
    table.setFloat64(at + ENTRY.float, Number(power), true);
  }
  return table;
});

/** The address of a power, whose low word comes first. */
export function powerEntry(table: I32 | number, exponent: I32): I32 {
  return exponent.mul(ENTRY.bytes).add(table);
}

export function floatPower(table: I32 | number, exponent: I32): F64 {
  return powerEntry(table, exponent).loadF64(ENTRY.float);
}

/** For an exponent that is not negative. Bails out of the rows where the power needs more than 128 bits. */
export function exactPower({ fn, data, bailIf }: EmitContext, { value, range: exponents }: Int): Exact {
  if (exponents.max > LARGEST_WIDE_POWER) bailIf(value.gtU(LARGEST_WIDE_POWER));
  const entry = fn.let(powerEntry(powersOfTen(data), value.toI32()));
  // A power beyond this is too large for every type at every scale.
  const { min, max } = clamp(exponents, { min: 0n, max: 79n });
  const range = { min: powerOfTen(Number(min)), max: powerOfTen(Number(max)) };
  const [low, high] = [ENTRY.low, ENTRY.high].map((offset) => fn.let(entry.loadI64(offset)));
  return reshape(fn, { form: 'wide', low, high, range }, exactShape(range)) as Exact;
}
