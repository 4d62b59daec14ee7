import { isValueError } from '../../ir/errors.js';
import { type DataType, isFloat, isText, rangeOf } from '../../ir/types.js';
import { compareValues, toInteger, type Value } from '../../ir/values.js';
import { anyOf, bool, type Coded, type Datum, float, int, zeroIfNull } from '../../kernels/emit/datum.js';
import { fitsI64, spanning } from '../../kernels/emit/ranges.js';
import type { I32 } from '../../wasm/operands.js';
import type { ModuleContext } from './pipeline-context.js';

/**
 * Applies a function to each dictionary entry while compiling, so that a row only looks its result up. Declines if
 * any entry fails, since that entry's rows may be guarded.
 */
export function lookUpByCode(
  shared: ModuleContext,
  input: Datum & Coded,
  type: DataType,
  apply: (text: string) => Value,
): Datum | undefined {
  const all = attemptAll(input.dictionary.strings, apply);
  const some = all?.find((result) => result !== null);
  if (!all || some === undefined) return undefined;
  const results = all.map((result) => result ?? some);
  const code = zeroIfNull(input.value, input.isNull);
  const givesNull = all.includes(null)
    ? testCode(
        shared,
        code,
        all.map((result) => result === null),
      )
    : undefined;
  const isNull = anyOf([input.isNull, givesNull]);
  if (isFloat(type))
    return { ...float(code.shl(3).loadF64(shared.data.add(Float64Array.from(results as number[])))), isNull };
  if (type.kind === 'bool') return { ...bool(testCode(shared, code, results as boolean[])), isNull };
  if (isText(type)) {
    const strings = [...new Set(results as string[])].sort(compareValues);
    const codes = new Map(strings.map((text, i) => [text, i]));
    const table = shared.data.add(Int32Array.from(results as string[], (text) => codes.get(text)!));
    return { form: 'coded', value: code.shl(2).loadI32(table), dictionary: shared.dictionary(strings), isNull };
  }
  if (!rangeOf(type)) return undefined;
  const integers = results.map(toInteger);
  const range = spanning(...integers);
  return fitsI64(range)
    ? { ...int(code.shl(3).loadI64(shared.data.add(BigInt64Array.from(integers))), range), isNull }
    : undefined;
}

function attemptAll(strings: readonly string[], apply: (text: string) => Value): Value[] | undefined {
  try {
    return strings.map((text) => apply(text));
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

/** The dictionary is sorted, so equalities, ranges and prefixes select one run of codes. */
function testCode({ data }: ModuleContext, code: I32, truths: readonly boolean[]): I32 {
  const first = Math.max(0, truths.indexOf(true));
  const count = truths.filter(Boolean).length;
  const isOneRun = truths.slice(first, first + count).every(Boolean);
  return isOneRun ? code.sub(first).ltU(count) : code.loadByte(data.add(Uint8Array.from(truths, Number)));
}
