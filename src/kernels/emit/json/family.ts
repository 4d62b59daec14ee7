import { isValueError } from '../../../ir/errors.js';
import type { DataType } from '../../../ir/types.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { parsePath, type Step } from '../../library/json/path.js';
import { DatumVariable } from '../datum-variable.js';
import { bool, type Bytes, type Datum } from '../datum.js';
import type { EmitContext, Emitter, EmitterFamily } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import {
  between,
  buildText,
  buildUnlessZero,
  constantText,
  endOf,
  lengthResult,
  smallInteger,
  textOf,
} from '../text/text.js';
import { advance, code, isAny, isDigit, isOpening, skipSpace, UNSURE } from './bytes.js';
import { endOfValue, findElement, findMember, forEachMember, skipString } from './navigate.js';
import { validateJson } from './validate.js';
import { minify, unescape } from './write.js';

/** A value in a valid text that ends at `end`. */
interface Found {
  readonly context: EmitContext;
  readonly value: I32;
  readonly end: I32;
  readonly result: DataType;
}

const MOST_STEPS = 32;
/** An integer of this many characters fits 64 bits. */
const LONGEST_SAFE_INTEGER = 18;
const TYPES_BY_FIRST_BYTE = { '{': 'OBJECT', '[': 'ARRAY', '"': 'VARCHAR', tf: 'BOOLEAN', n: 'NULL' };

const valid: Emitter = ({ fn, bailIf }, args) => {
  const [text] = args as readonly Bytes[];
  const [answer] = fn.call(validateJson, text.pointer, endOf(text));
  bailIf(answer.eq(UNSURE));
  return bool(answer);
};

const exists: Emitter = (context, args) => {
  const value = locate(context, args);
  return value && bool(value.ne(0));
};

export const FAMILY: EmitterFamily = {
  emitters: [
    {
      json_valid: valid,
      json_exists: exists,
      json: atPath(shortest),
      json_extract: atPath(shortest),
      json_extract_string: atPath(unquoted, (first) => first.eq(code('n'))),
      json_value: atPath(shortest, (first) => first.eq(code('n')).or(isOpening(first))),
      json_type: atPath(typeName),
      json_array_length: atPath(({ context, value, end }) => lengthResult(elementCount(context, value, end))),
      json_keys: atPath(keys),
    },
  ],
};

function atPath(emit: (found: Found) => Datum, givesNull?: (firstByte: I32) => I32): Emitter {
  return (context, args, { result }) => {
    const { fn } = context;
    const value = locate(context, args);
    if (!value) return undefined;
    const isNull = args.length > 1 ? fn.let(value.isZero().or(givesNull?.(value.loadByte()) ?? 0)) : undefined;
    return nullOr(fn, isNull, () => emit({ context, value, end: fn.let(endOf(args[0] as Bytes)), result }));
  };
}

/** The value at the path, or 0. It declines a path that is text and no valid constant. */
function locate(context: EmitContext, args: readonly Datum[]): I32 | undefined {
  const { fn } = context;
  const [text, path] = args as readonly [Bytes, Datum?];
  const steps = path?.form === 'bytes' ? constantSteps(path) : [];
  if (!steps) return undefined;
  const end = fn.let(endOf(text));
  context.bailIf(fn.call(validateJson, text.pointer, end)[0].ne(1));
  const value = fn.variable(text.pointer);
  skipSpace(fn, value);
  if (path && path.form !== 'bytes') value.set(elementAt(context, value, end, smallInteger(context, path)));
  for (const { key, index } of steps) {
    const inArray = (): void => value.set(index === undefined ? i32(0) : elementAt(context, value, end, i32(index)));
    const inOther = (): void => {
      const name = key === undefined ? undefined : constantText(context, key);
      value.set(name ? fn.call(findMember, value, end, name.pointer, name.length)[0] : i32(0));
      context.bailIf(value.eq(UNSURE));
    };
    fn.if(value, () => fn.if(value.loadByte().eq(code('[')), inArray, inOther));
  }
  return value;
}

function constantSteps(path: Bytes): Step[] | undefined {
  const text = textOf(path);
  try {
    const steps = text === undefined ? undefined : parsePath(text);
    const isSmall = steps && steps.length <= MOST_STEPS && steps.every(({ index = 0 }) => Math.abs(index) < 2 ** 30);
    return isSmall ? steps : undefined;
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

function elementCount({ fn }: EmitContext, array: I32, end: I32): I32 {
  return fn.call(findElement, array, end, i32(-1))[1];
}

function elementAt(context: EmitContext, array: I32, end: I32, index: I32): I32 {
  const { fn } = context;
  const fromStart = fn.variable(index);
  fn.if(index.lt(0), () => advance(fromStart, elementCount(context, array, end)));
  return fn.call(findElement, array, end, fromStart)[0];
}

function shortest({ context, value, end }: Found): Bytes {
  const { fn } = context;
  const [last] = fn.call(endOfValue, value, end);
  return buildUnlessZero(context, last.sub(value), (target) => fn.call(minify, target, value, last)[0]);
}

function unquoted(found: Found): Datum {
  const { context, value } = found;
  const { fn } = context;
  const result = new DatumVariable(fn);
  fn.if(
    value.loadByte().eq(code('"')),
    () => {
      const at = fn.variable(value);
      const hasEscape = skipString(fn, at);
      result.set(unescaped(context, between(value.add(1), at.sub(1)), hasEscape));
    },
    () => result.set(shortest(found)),
  );
  return result.get();
}

/** Without an escape it points into the text. */
function unescaped(context: EmitContext, written: Bytes, hasEscape: I32): Datum {
  const { fn } = context;
  const result = new DatumVariable(fn);
  const write = (target: I32): I32 => fn.call(unescape, target, written.pointer, endOf(written))[0];
  fn.if(
    hasEscape,
    () => result.set(buildText(context, written.length, write)),
    () => result.set(written),
  );
  return result.get();
}

function typeName({ context, value, end }: Found): Datum {
  const { fn } = context;
  const [first, result] = [fn.let(value.loadByte()), new DatumVariable(fn)];
  fn.block((done) => {
    const nameIf = (condition: I32, name: string): void =>
      fn.if(condition, () => {
        result.set(constantText(context, name));
        fn.jump(done);
      });
    for (const [starts, name] of Object.entries(TYPES_BY_FIRST_BYTE)) nameIf(isAny(first, starts), name);
    const [last] = fn.call(endOfValue, value, end);
    fn.for(value.add(1), last, 1, (at) => nameIf(isDigit(at.loadByte()).not(), 'DOUBLE'));
    context.bailIf(last.sub(value).gtU(LONGEST_SAFE_INTEGER));
    nameIf(isDigit(first), 'UBIGINT');
    result.set(constantText(context, 'BIGINT'));
  });
  return result.get();
}

function keys({ context, value, end, result }: Found): Datum {
  const { fn } = context;
  const count = fn.variable(i32(0));
  forEachMember(fn, value, end, () => advance(count));
  return buildList(context, result, count, (add) =>
    forEachMember(fn, value, end, (key, hasEscape) => add(unescaped(context, key, hasEscape))),
  );
}
