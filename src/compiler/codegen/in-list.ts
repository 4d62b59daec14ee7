import type { InList } from '../../ir/expressions.js';
import { forEachSteps } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import { type DataType, isFloat, rangeOf } from '../../ir/types.js';
import { encodeBytes, isNested } from '../../ir/value-bytes.js';
import { compareValues, toInteger, type Value } from '../../ir/values.js';
import { NUMBER_ACCESS } from '../../ir/vector-values.js';
import { equal, order } from '../../kernels/emit/compare.js';
import {
  anyOf,
  bool,
  type Bool,
  constant,
  type Datum,
  decoded,
  shapeOfType,
  unlessNull,
} from '../../kernels/emit/datum.js';
import { loadField } from '../../kernels/emit/fields.js';
import { placeNested } from '../../kernels/emit/place-nested.js';
import type { StaticData } from '../../kernels/emit/static-data.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { sortInSteps } from '../pipelines/long-lists.js';
import { lookUpByCode } from './dictionary-lookup.js';
import type { PipelineContext } from './pipeline-context.js';

const LONGEST_CHAIN = 8;
const ENTRY_BYTES = 16;

export function emitInList(context: PipelineContext, { input: { type }, values }: InList, input: Datum): Datum {
  // It is an OR of no comparisons, so not even a null input makes it unknown.
  if (values.length === 0) return bool(i32(0));
  const members = values.filter((value) => value !== null && !Number.isNaN(value));
  const found = context.fn.let(isMember(context, input, members, type));
  return { ...bool(found), isNull: anyOf([input.isNull, values.includes(null) ? found.not() : undefined]) };
}

function isMember(context: PipelineContext, input: Datum, members: readonly Value[], type: DataType): I32 {
  const { fn, shared } = context;
  if (input.form === 'coded') {
    const set = new Set(members);
    const looked = lookUpByCode(shared, input, { kind: 'bool', nullable: false }, (text) => set.has(text));
    if (looked) return (looked as Bool).value;
  }
  const needle = decoded(fn, input);
  const found = fn.variable(i32(0));
  unlessNull(fn, needle.isNull, () => {
    if (members.length > LONGEST_CHAIN && needle.form !== 'bool')
      return found.set(search(context, needle, members, type));
    for (const member of members) found.set(found.or(equal(fn, needle, constant(member, type, shared.data), 'ieee')));
  });
  return found;
}

/** A binary search, which keeps the code small however long the list is. */
function search({ fn, shared }: PipelineContext, needle: Datum, members: readonly Value[], type: DataType): I32 {
  const offset = shared.data.postpone(members.length * ENTRY_BYTES, sortedTable(shared.data, members, type));
  const [low, high, found] = [i32(0), i32(members.length), i32(0)].map((initial) => fn.variable(initial));
  fn.while(low.ltU(high), (exit) => {
    const middle = fn.let(low.add(high).shrU(1));
    const sign = fn.let(
      order(fn, needle, loadField(fn, middle.mul(ENTRY_BYTES), { shape: shapeOfType(type), offset })),
    );
    found.set(sign.isZero());
    fn.jumpIf(found, exit);
    fn.if(
      sign.lt(0),
      () => high.set(middle),
      () => low.set(middle.add(1)),
    );
  });
  return found;
}

function* sortedTable(data: StaticData, members: readonly Value[], type: DataType): Steps<DataView> {
  const table = new DataView(new ArrayBuffer(members.length * ENTRY_BYTES));
  const sorted = yield* sortInSteps(members, compareValues);
  yield* forEachSteps(sorted, (member, i) => {
    const at = i * ENTRY_BYTES;
    if (rangeOf(type)) {
      NUMBER_ACCESS.i128.set(table, at, toInteger(member));
    } else if (isFloat(type)) {
      NUMBER_ACCESS.f64.set(table, at, member);
    } else if (isNested(type)) {
      placeNested(member, type, (part) => data.add(part)).forEach((word, j) => table.setUint32(at + 4 * j, word, true));
    } else {
      const bytes = encodeBytes(member, type);
      table.setUint32(at, data.add(bytes), true);
      table.setUint32(at + 4, bytes.length, true);
    }
  });
  return table;
}
