import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef, type Expression, literal, signatureOf } from '../../src/ir/expressions.js';
import { parseType } from '../../src/ir/parse-type.js';
import { type DataType, formatType, isText } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { aggregateCall, call, type CallDetails } from '../../src/kernels/calls.js';
import { textParser } from '../../src/values/text-parser.js';
import { toText } from '../../src/values/to-text.js';

/** A flat type from Substrait's notation, such as `decimal?<15,2>`. */
export function type(spelling: string): DataType {
  if (/^timestamp_tz.*,/.test(spelling)) return parseType(spelling);
  const [, kind, mark, first, second] = /^(\w+)(\??)(?:<(\d+)(?:,(\d+))?>)?$/.exec(spelling)!;
  const sized = /char|fixed/.test(kind) ? { length: Number(first) } : { precision: Number(first) };
  return { kind, nullable: mark === '?', ...(first && sized), ...(second && { scale: Number(second) }) } as DataType;
}

/** A constant written as `value::type`, or for a bare type a column of it. */
export function operand(spelling: string): Expression {
  const at = spelling.lastIndexOf('::');
  if (at < 0) return columnRef(newColumn('x', type(spelling)));
  const [text, of] = [spelling.slice(0, at), type(spelling.slice(at + 2))];
  const value = text === 'null' ? null : isText(of) ? text : textParser(of)!(text);
  if (value === undefined) throw new Error(`${spelling} is not a constant`);
  return literal(value, of);
}

/** Options by name, and the declared type as `declared`. */
export type Settings = Readonly<Record<string, string | undefined>>;

export function build(name: string, args: readonly string[], settings: Settings = {}): Expression {
  return call(name, args.map(operand), detailsOf(settings));
}

/** The result as `value::type`. */
export function compute(name: string, args: readonly string[], settings: Settings = {}): string {
  return show(build(name, args, settings));
}

export function show(expression: Expression): string {
  return spell(valueOf(expression), expression.type);
}

export function valueOf(expression: Expression): Value {
  return evaluate(expression, () => {
    throw new Error('not a constant');
  });
}

/** Aggregates the values, once for each way to split them between two merged states. All ways must agree. */
export function computeOver(name: string, of: string, texts: readonly string[], settings: Settings = {}): string {
  const measure = aggregateCall(name, [operand(of)], detailsOf(settings));
  const accumulator = measure.fn.implement(signatureOf(measure));
  const values = texts.map((text) => valueOf(operand(`${text}::${of}`)));
  const stateOf = (part: Value[]) =>
    part.reduce<unknown>((state, x) => accumulator.update(state, [x]), accumulator.create());
  const results = Array.from({ length: values.length + 1 }, (_, at) => {
    const merged = accumulator.merge(stateOf(values.slice(0, at)), structuredClone(stateOf(values.slice(at))));
    return spell(accumulator.finish(merged), measure.type);
  });
  return [...new Set(results)].join(' or ');
}

function spell(value: Value, of: DataType): string {
  return `${value === null ? 'null' : toText(value, of)}::${formatType(of)}`;
}

function detailsOf({ declared, ...options }: Settings): CallDetails {
  const preferences = Object.entries(options).map(([option, values]) => [option, values!.split(',')] as const);
  return { declared: declared === undefined ? undefined : type(declared), options: Object.fromEntries(preferences) };
}
