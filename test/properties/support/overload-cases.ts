import { inspect } from 'node:util';
import fc from 'fast-check';
import { newColumn } from '../../../src/ir/column-ids.js';
import { MillraceError } from '../../../src/ir/errors.js';
import { type Column, columnRef, type Expression, literal } from '../../../src/ir/expressions.js';
import { parseType } from '../../../src/ir/parse-type.js';
import {
  type DataType,
  formatType,
  isBinary,
  isInteger,
  isText,
  rangeOf,
  withNullable,
} from '../../../src/ir/types.js';
import { fromInteger, type Value } from '../../../src/ir/values.js';
import type { CallDetails } from '../../../src/kernels/calls.js';
import type { Typing } from '../../../src/kernels/define.js';
import { resolveOverload } from '../../../src/kernels/resolve.js';
import { Choices, type Random } from '../../../src/testing/arbitraries/choices.js';
import { anyFamily, anyInterval, typeIn } from '../../../src/testing/arbitraries/data-types.js';
import { anySpread, type Spread, valueMaker, type ValueMaker } from '../../../src/testing/arbitraries/data-values.js';
import { fromChoices } from '../../../src/testing/arbitraries/from-choices.js';
import type { TableData } from '../../../src/testing/arbitraries/table-data.js';
import { isInstant } from '../../../src/values/common-type.js';

export interface OverloadCase<Call> {
  call: Call;
  columns: Column[];
  data: TableData;
}

export interface Target<Call> {
  overload: Typing & { id: string };
  /** Undefined where the arguments lead to another overload. */
  build(args: readonly Expression[], details: CallDetails): Call | undefined;
  spreadOf?(choices: Choices, type: DataType): Spread;
}

const ATTEMPTS = 3000;
const ROWS = 24;

const RARE_TYPES = [
  ...'time<0> time<9> timestamp<12> timestamp_tz<0> timestamp_tz<3> timestamp_tz<9> interval_day<12>'.split(' '),
  ...'interval_compound<6> interval_compound<0> decimal<1,0> decimal<38,0> struct<a:i32,b:string?>'.split(' '),
  ...'list<i32> list<i64?> list<string?> list<fp64?> list<bool?> list<decimal<15,2>> list<list?<i32>>'.split(' '),
  ...'map<string,i32?> map<i32,string> list<struct?<k:i32?,v:string?>>'.split(' '),
].map((text) => parseType(text));

/** Text that some function gives a meaning to, in groups that one argument draws from. */
const VOCABULARIES = [
  ['a', 'a+', '(a)(b)?', '[ab]*', '^a|b$', '\\w+', '.', 'a%', '%b_', '(', '\\1', ''],
  ['%Y-%m-%d', '%H:%M:%S', '%Y-%m-%d %H:%M:%S', '%Y-%m-%dT%H:%M:%S%z', '%j %b %y', '%'],
  ['UTC', 'America/New_York', 'Asia/Kolkata', 'Australia/Lord_Howe', '+05:30', 'Nowhere/Else'],
  ['1996-02-29', '23:59:59', '2021-03-14 02:30:00', '2021-11-07T01:30:00-0400', '12', 'year', 'day'],
  ['a', 'b', ' ', 'é', '\\', ','],
];

/** Calls of one overload, with rows for those of its arguments that are columns. */
export function overloadCases<Call>(target: Target<Call>): fc.Arbitrary<OverloadCase<Call>> {
  return fromChoices((choices) => {
    // The search draws from a seed, so that a shrunken trace still finds a call.
    const search = new Choices(seeded(choices.below(2 ** 30)));
    for (let tried = 0; tried < ATTEMPTS; tried++) {
      const found = tryCall(search, target);
      if (!found) continue;
      const { call, columns, makers, description } = found;
      const rows = choices.list('row', 0, ROWS, (row) => makers.map((make) => make(row)));
      const storage = choices.oneOf(['stream', 'stored'] as const);
      const data = { name: 't', fields: columns, rows, storage, batchSizes: [ROWS] };
      return { call, columns, data, [fc.toStringMethod]: () => [description, storage, ...rows.map(show)].join('\n') };
    }
    throw new Error(`No arguments were found that reach ${target.overload.id}`);
  });
}

export const show = (value: Value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

function tryCall<Call>(choices: Choices, target: Target<Call>) {
  const { overload, spreadOf = anySpread } = target;
  const types = argumentTypes(choices, overload);
  if (!types) return undefined;
  const options = Object.entries(overload.options ?? {})
    .filter(([name]) => overload.required?.includes(name) || choices.chance(40))
    .map(([name, values]) => [name, [choices.oneOf(values)]] as const);
  const declared = choices.chance(20) ? anyType(choices) : undefined;
  const details = { options: Object.fromEntries(options), declared };
  try {
    const columns = types.map((type, i) => newColumn(`c${i}`, type));
    const result = resolveOverload([overload], types, details, true).signature.result;
    // An integer may set the size of such a result, and so may the ends of a series.
    const grows = isText(result) || isBinary(result) || result.kind === 'list';
    const setsSize = (type: DataType) => (grows && isInteger(type)) || (result.kind === 'list' && isInstant(type));
    const makers = types.map((type) =>
      setsSize(type) ? smallInteger(type) : anyValue(choices, type, (inner) => spreadOf(choices, inner)),
    );
    const args = columns.map((column, i) =>
      choices.chance(i === 0 ? 10 : 40) ? literal(makers[i](choices), column.type) : columnRef(column),
    );
    const call = target.build(args, details);
    const spelt = args.map((arg) => `${arg.kind === 'literal' ? show(arg.value) : 'column'}::${formatType(arg.type)}`);
    const description = `${overload.id}(${spelt.join(', ')}) ${JSON.stringify(details)}`;
    return call && { call, columns, makers, description };
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

function argumentTypes(choices: Choices, { takes, optional = 0, variadic }: Typing) {
  const count = choices.between(takes.length - optional, takes.length + (variadic ? 2 : 0));
  const types: DataType[] = [];
  for (let tried = 0; types.length < count; tried++) {
    if (tried === ATTEMPTS) return undefined;
    const type = types.length > 0 && choices.chance(30) ? choices.oneOf(types) : anyType(choices);
    if (takes[Math.min(types.length, takes.length - 1)].admit(type)) types.push(withNullable(type, choices.chance(50)));
  }
  return types;
}

function anyType(choices: Choices): DataType {
  return choices.weighted(
    [16, () => typeIn(choices, anyFamily(choices))],
    [1, () => anyInterval(choices)],
    [3, () => choices.oneOf(RARE_TYPES)],
  );
}

function anyValue(choices: Choices, type: DataType, spreadOf: (type: DataType) => Spread): ValueMaker {
  const inner = (part: DataType) => anyValue(choices, part, spreadOf);
  const tuple = (parts: readonly DataType[]): ValueMaker => {
    const makers = parts.map(inner);
    return (cell) => makers.map((make) => make(cell));
  };
  const several = (make: ValueMaker) => (cell: Choices) => Array.from({ length: cell.below(4) }, () => make(cell));
  const present = (): ValueMaker => {
    if (type.kind === 'list') return several(inner(type.element));
    if (type.kind === 'map') return several(tuple([type.key, type.value]));
    if (type.kind === 'struct') return tuple(type.fields.map((field) => field.type));
    if (type.kind === 'interval_compound') {
      return tuple(['interval_year', `interval_day<${type.precision}>`].map((text) => parseType(text)));
    }
    if (type.kind === 'string' && choices.chance(50)) {
      const words = choices.oneOf(VOCABULARIES);
      return (cell) => cell.oneOf(words);
    }
    const spread = spreadOf(type);
    return isInteger(type) && spread === 'few'
      ? smallInteger(withNullable(type, false))
      : valueMaker(choices, type, spread);
  };
  return orNull(type, present());
}

function smallInteger(type: DataType): ValueMaker {
  const least = rangeOf(type)!.min < 0n ? -3 : 0;
  return orNull(type, (cell) => fromInteger(BigInt(cell.between(least, 9)), type));
}

function orNull({ nullable }: DataType, make: ValueMaker): ValueMaker {
  return (cell) => (nullable && cell.chance(15) ? null : make(cell));
}

/** A linear congruential generator, read by its high bits. */
function seeded(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
