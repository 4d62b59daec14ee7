import { type DataType, isFloat, isText, powerOfTen, type Range, rangeOf, scaleOf } from '../../ir/types.js';
import { fromInteger, type Value } from '../../ir/values.js';
import type { Choices } from './choices.js';

/**
 * How a column's values are spread. `few` repeats a handful, so that keys meet. `small` is a narrow range around zero.
 * `edge` is a narrow range around a limit of the type or of a machine word. `wild` is anything.
 */
export type Spread = 'few' | 'small' | 'edge' | 'wild';

export type ValueMaker = (choices: Choices) => Value;

export function anySpread(choices: Choices): Spread {
  return choices.oneOf(['few', 'few', 'few', 'small', 'small', 'edge', 'wild', 'wild']);
}

/** Makes non-null values of a type. */
export function valueMaker(choices: Choices, type: DataType, spread: Spread): ValueMaker {
  if (type.kind === 'bool') return (cell) => cell.chance(50);
  if (type.kind === 'struct')
    return tupleMaker(
      choices,
      type.fields.map((field) => field.type),
      spread,
    );
  if (type.kind === 'list' || type.kind === 'map') {
    const item =
      type.kind === 'list'
        ? partMaker(choices, type.element, spread)
        : tupleMaker(choices, [{ ...type.key, nullable: false }, type.value], spread);
    return (cell) => cell.list('item', 0, spread === 'few' ? 1 : 3, item);
  }
  if (isFloat(type)) return (cell) => (type.kind === 'fp32' ? Math.fround : Number)(float(cell, spread));
  if (isText(type)) {
    const limit = 'length' in type ? type.length : undefined;
    return (cell) => [...text(cell, spread)].slice(0, limit).join('');
  }
  const range = type.kind === 'time' ? { min: 0n, max: 86_400n * powerOfTen(type.precision) - 1n } : rangeOf(type);
  if (!range) return (cell) => bytes(cell, type, spread);
  const centre = spread === 'edge' ? edge(choices, range) : 0n;
  return (cell) => fromInteger(clamp(centre + integer(cell, type, range, spread), range), type);
}

function tupleMaker(choices: Choices, types: readonly DataType[], spread: Spread): ValueMaker {
  const makers = types.map((type) => partMaker(choices, type, spread));
  return (cell) => makers.map((make) => cell.part('part', make));
}

function partMaker(choices: Choices, type: DataType, spread: Spread): ValueMaker {
  const make = valueMaker(choices, type, spread);
  return (cell) => (type.nullable && cell.chance(20) ? null : make(cell));
}

function integer(choices: Choices, type: DataType, range: Range, spread: Spread): bigint {
  switch (spread) {
    case 'few':
      return BigInt(choices.below(4)) * wholeUnit(type);
    case 'small':
      return signed(choices, BigInt(choices.below(type.kind === 'date' ? 20_000 : 160)));
    case 'edge':
      return signed(choices, BigInt(choices.below(3)));
    case 'wild':
      return choices.weighted(
        [1, () => integer(choices, type, range, 'few')],
        [2, () => edge(choices, range) + integer(choices, type, range, 'edge')],
        [2, () => signed(choices, bits(choices, choices.between(1, range.max.toString(2).length)))],
      );
  }
}

/** One whole number, or one day. */
function wholeUnit(type: DataType): bigint {
  const counted = type.kind === 'timestamp' || type.kind === 'interval_day';
  return counted ? 86_400n * powerOfTen(type.precision) : powerOfTen(scaleOf(type));
}

const LIMITS = [7n, 8n, 15n, 16n, 31n, 32n, 53n, 62n, 63n, 64n, 96n, 126n].map((exponent) => 1n << exponent);
const EDGES = [...LIMITS, powerOfTen(18), 5n * powerOfTen(18), powerOfTen(19)].flatMap((x) => [x, -x]);

function edge(choices: Choices, { min, max }: Range): bigint {
  return choices.oneOf(choices.chance(60) ? [0n, ...EDGES.filter((x) => x > min && x < max)] : [max, min]);
}

function bits(choices: Choices, count: number): bigint {
  let x = 0n;
  for (let have = 0; have < count; have += 16) x = (x << 16n) | BigInt(choices.below(1 << 16));
  return BigInt.asUintN(count, x);
}

function signed(choices: Choices, x: bigint): bigint {
  return choices.chance(40) ? -x : x;
}

function clamp(x: bigint, { min, max }: Range): bigint {
  return x < min ? min : x > max ? max : x;
}

const SPECIAL_FLOATS = [0, -0, NaN, Infinity, -Infinity, 1, -1.5];
const HARD_FLOATS = [0.1, 0.285, 2.5, 2 ** 31, 2 ** 53, 2 ** 63, 2 ** 64, 1e38, Number.MAX_VALUE, Number.MIN_VALUE];

function float(choices: Choices, spread: Spread): number {
  if (spread === 'few') return choices.below(4);
  if (spread === 'small') return Number(signed(choices, bits(choices, 8))) / 4;
  if (spread === 'edge' || !choices.chance(60)) return choices.oneOf(SPECIAL_FLOATS);
  const magnitude = choices.chance(50)
    ? Number(bits(choices, 53)) / 2 ** choices.below(70)
    : choices.oneOf(HARD_FLOATS);
  return choices.chance(40) ? -magnitude : magnitude;
}

// U+FFFD sorts below the emoji in UTF-8 and above it in UTF-16.
const LETTERS = ['a', 'b', 'a', 'b', 'A', ' ', '%', '_', '\\', '\0', 'é', 'É', '€', '\uFFFD', '😀'];
const PREFIXES = [
  '',
  'abab',
  'abababa',
  'abababab',
  'abababababa',
  'ababababababab€',
  'ab'.repeat(16),
  'aé😀'.repeat(20),
];
const PARSEABLE = ['1', '-7', ' 42 ', '1.005', '1e3', '300', 'true', 'NaN', '1996-02-29', '1969-12-31 23:59:59.5'];

function text(choices: Choices, spread: Spread): string {
  const letters = (count: number, alphabet: readonly string[]): string =>
    Array.from({ length: count }, () => choices.oneOf(alphabet)).join('');
  if (spread === 'few') return choices.oneOf(['a', 'b', '', 'ab']);
  if (spread === 'small') return letters(choices.below(5), ['a', 'b', 'é']);
  if (spread === 'wild' && choices.chance(25)) return choices.oneOf(PARSEABLE);
  return choices.oneOf(PREFIXES) + letters(choices.below(spread === 'edge' ? 2 : 7), LETTERS);
}

export function likePattern(choices: Choices): string {
  const pieces = ['%', '%', '%', '_', 'a', 'b', 'ab', 'abababab', 'é', '😀', 'A', '\\'];
  return choices.list('piece', 0, 5, (piece) => piece.oneOf(pieces)).join('');
}

function bytes(choices: Choices, type: DataType, spread: Spread): Uint8Array {
  const fixed = type.kind === 'uuid' ? 16 : 'length' in type ? type.length : undefined;
  const value = new Uint8Array(fixed ?? choices.oneOf(spread === 'few' ? [0, 1] : [0, 1, 2, 8, 13, 20]));
  if (value.length > 0) value[value.length - 1] = choices.oneOf([0, 0x61, 0x80, 0xff]);
  return value;
}
