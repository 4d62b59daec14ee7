import { type Expression, literal } from '../../ir/expressions.js';
import type { FunctionOptions } from '../../ir/functions.js';
import {
  contains,
  type DataType,
  decimalType,
  formatType,
  isExact,
  isFloat,
  isInteger,
  isText,
  MAX_DECIMAL_PRECISION,
  rangeOf,
  scaleOf,
  type SimpleKind,
  simpleType,
} from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { cast, commonType } from '../../kernels/coerce.js';
import type { Typing } from '../../kernels/define.js';
import { castFunction } from '../../kernels/scalar/cast.js';
import { wholeDigits } from '../../values/common-type.js';
import { constantValue } from '../lower/constant-value.js';
import { ORDERING_URN } from '../substrait/dialect/extension-origin.js';
import { CATALOGUE, type CatalogueEntry } from './catalogue.js';
import { codeOf } from './write-type.js';

/** A scalar, aggregate or window call. */
export interface Request {
  readonly fn: { readonly name: string } & Pick<Typing, 'options' | 'enums'>;
  readonly args: readonly Expression[];
  readonly options: FunctionOptions;
  readonly type: DataType;
  readonly place?: string;
}

/** A call in the terms of one signature. */
export interface Match {
  readonly entry: CatalogueEntry;
  readonly args: readonly Expression[];
  readonly enums: readonly string[];
  readonly options: Readonly<Record<string, string[]>>;
}

/** The components of `extract` that count from 0 or 1. */
const INDEXED = /^(QUARTER|MONTH|DAY|DAY_OF_YEAR|\w+_WEEK)$/;

/** The signature that takes the arguments with the fewest and mildest casts. */
export function matchSignature(request: Request): Match | undefined {
  const { fn, options } = request;
  const values = enumNames(request).map((name) => options[name] ?? fn.options![name][0]);
  const stated = Object.keys(options).filter((name) => !fn.enums?.includes(name));
  let best: { entry: CatalogueEntry; args: Expression[]; cost: number } | undefined;
  for (const entry of CATALOGUE) {
    if (entry.name !== fn.name || entry.parameters.filter((code) => code === 'req').length !== values.length) continue;
    const args = stated.every((name) => entry.options.includes(name)) ? fitArguments(entry, request) : undefined;
    if (!args) continue;
    const casts = args.reduce((sum, arg, i) => sum + costOf(request.args[i].type, arg.type), 0);
    const cost = casts + (entry.urn === ORDERING_URN ? 9 : entry.parameters.includes('any') ? 0.5 : 0);
    if (!best || cost < best.cost) best = { entry, args, cost };
  }
  return best && { entry: best.entry, args: best.args, enums: values, options: optionsOf(best.entry, request) };
}

export function describe({ fn, args, options, type }: Request): string {
  const parts = [...args.map((arg) => formatType(arg.type)), ...Object.entries(options).map((pair) => pair.join('='))];
  return `the function ${fn.name}(${parts.join(', ')}) giving ${formatType(type)}`;
}

/** A cast, which is carried out at once on a literal that fits. */
export function convert(input: Expression, type: DataType): Expression {
  const converted = cast(input, type);
  const value = input.kind === 'literal' && converted !== input ? constantValue(converted) : undefined;
  return value === undefined ? converted : literal(value, converted.type);
}

/** The operands in one type. Decimals that no one type can hold keep their own. */
export function inOneType(operands: readonly Expression[]): Expression[] {
  const common = commonType(operands.map(({ type }) => type))!;
  const isTooWide =
    isExact(common) && operands.some(({ type }) => wholeDigits(type) + scaleOf(common) > MAX_DECIMAL_PRECISION);
  return operands.map((operand) => (isTooWide ? asDecimal(operand) : convert(operand, common)));
}

/** Options as a call takes them. */
export function preferring(options: FunctionOptions): Record<string, string[]> {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, [value]]));
}

export function asDecimal(exact: Expression): Expression {
  return isInteger(exact.type) ? convert(exact, decimalType(wholeDigits(exact.type), 0)) : exact;
}

function enumNames({ fn: { name, enums = [] }, options }: Request): readonly string[] {
  return name === 'extract' && !INDEXED.test(options.component) ? enums.slice(0, 1) : enums;
}

/** A consumer may choose what a plan leaves open, so the defaults are stated too, apart from IEEE's own rounding. */
function optionsOf(entry: CatalogueEntry, { fn, options }: Request): Match['options'] {
  const chosen = entry.options
    .filter((name) => !fn.enums?.includes(name))
    .map((name) => [name, options[name] ?? fn.options?.[name]?.[0]])
    .filter(([name, value]) => value !== undefined && (name in options || value !== 'TIE_TO_EVEN'));
  return Object.fromEntries(chosen.map(([name, value]) => [name, [value]]));
}

function fitArguments({ parameters, variadic }: CatalogueEntry, { args, type }: Request): Expression[] | undefined {
  const codes = parameters.filter((code) => code !== 'req');
  if (variadic ? args.length < codes.length : args.length !== codes.length) return undefined;
  const codeAt = (i: number): string => codes[Math.min(i, codes.length - 1)];
  if (args.length > 1 && codes.every((code) => code === 'any')) return inOneType(args);
  const fitted = args.map((arg, i) => fit(arg, codeAt(i), type));
  return fitted.every((arg) => arg !== undefined) ? fitted : undefined;
}

function fit(arg: Expression, code: string, result: DataType): Expression | undefined {
  const { type } = arg;
  if (code === 'any' || code === codeOf(type)) return arg;
  if (code === 'str') return isText(type) ? convert(arg, simpleType('string')) : undefined;
  if (code === 'dec') return isInteger(type) ? asDecimal(arg) : undefined;
  if (code === 'fp64')
    return isFloat(type) || (isExact(type) && isFloat(result)) ? convert(arg, simpleType(code)) : undefined;
  if (!isInteger(type) || !/^(i|u!u)\d+$/.test(code)) return undefined;
  return asInteger(arg, simpleType(code.replace('u!', '') as SimpleKind));
}

/** Undefined unless every value of the argument fits. */
function asInteger(arg: Expression, type: DataType): Expression | undefined {
  const known = arg.kind === 'literal' ? toInteger(arg.value ?? 0) : undefined;
  const range = known === undefined ? rangeOf(arg.type)! : { min: known, max: known };
  if (contains(rangeOf(type)!, range)) return convert(arg, type);
  const inner = arg.kind === 'call' && arg.fn === castFunction ? arg.args[0] : undefined;
  return inner && isInteger(inner.type) && contains(range, rangeOf(inner.type)!) ? asInteger(inner, type) : undefined;
}

function costOf(from: DataType, to: DataType): number {
  if (from.kind === to.kind) return 0;
  if (isInteger(from) && isInteger(to)) return contains(rangeOf(to)!, rangeOf(from)!) ? 1 : 4;
  return isFloat(to) ? 20 : 10;
}
