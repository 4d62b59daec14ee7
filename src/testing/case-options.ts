import type { OrderRules } from '../engine/tools/verify/latitude.js';
import { parseType } from '../ir/parse-type.js';
import type { JoinType } from '../ir/relations.js';
import type { DataType } from '../ir/types.js';
import { isAggregateFunction, isScalarFunction } from '../kernels/calls.js';
import { WINDOW_FUNCTION_NAMES } from '../kernels/window-functions.js';
import { RELATION_NAMES, type RelationName } from './arbitraries/context.js';

/** Just these, or all but these. */
export type Selection<Name extends string> = readonly Name[] | { readonly except: readonly Name[] };

export type TypeName = DataType['kind'];

export interface TableOptions {
  /** `bool` is always allowed in a plan, for its conditions. Default: all. */
  readonly types?: Selection<TypeName>;
  /** The most rows in a table. Default: 10. */
  readonly maxRows?: number;
}

/** What the generated plans may hold, as they are written in Substrait. */
export interface CaseOptions extends TableOptions {
  /** `read` and `project` are always allowed. Default: all. */
  readonly relations?: Selection<RelationName>;
  /** Default: all. */
  readonly joins?: Selection<JoinType>;
  /** Scalar, aggregate and window functions by their names in the catalogue, and `cast`. Default: all. */
  readonly functions?: Selection<string>;
  /** Whether calls may choose options other than the defaults, such as saturating overflow. Default: true. */
  readonly functionOptions?: boolean;
  /** The most levels of subqueries; 0 for none. Default: 1. */
  readonly subqueries?: number;
  /** The most levels of generated operators above a table. Default: 3. */
  readonly depth?: number;
  /**
   * `substrait`: only a sort's keys define an order. `millrace`: so does a table, and sorts are stable.
   * Default: `substrait`.
   */
  readonly order?: OrderRules;
}

/** Options that are checked and have their defaults. */
export interface CaseSettings extends Required<Omit<CaseOptions, 'types' | 'relations' | 'joins' | 'functions'>> {
  /** One of each allowed kind, the simplest first. */
  readonly types: readonly DataType[];
  readonly relations: ReadonlySet<RelationName>;
  readonly joins: readonly JoinType[];
  allowsFunction(name: string): boolean;
}

const TYPES = [
  'i32 i64 i16 i8 u32 u64 u16 u8 decimal<15,2> fp64 fp32 string varchar<13> fixedchar<3> date timestamp<6> binary uuid',
  'fixedbinary<3> time<6> timestamp_tz<6> interval_year interval_day<6> bool',
  'interval_compound<6> list<i32> map<string,i64> struct<f0:i32>',
].flatMap((line) => line.split(' ').map((text) => parseType(text)));
const NEED_OTHER_TYPES: readonly TypeName[] = ['interval_compound', 'list', 'map', 'struct'];

const JOINS: readonly JoinType[] = ['inner', 'left', 'full', 'semi', 'anti', 'single', 'mark'];

export function settingsOf(options: CaseOptions): CaseSettings {
  const { functionOptions = true, subqueries = 1, depth = 3, maxRows = 10, order = 'substrait' } = options;
  checkCount('subqueries', subqueries, 0);
  checkCount('depth', depth, 1);
  checkCount('maxRows', maxRows, 0);
  if (order !== 'substrait' && order !== 'millrace')
    throw new RangeError(`order must be substrait or millrace, not ${order}`);
  const kinds = chosen(
    'types',
    options.types,
    TYPES.map(({ kind }) => kind),
  );
  if (kinds.every((kind) => NEED_OTHER_TYPES.includes(kind)))
    throw new RangeError('types must allow a type that is not nested');
  const joins = chosen('joins', options.joins, JOINS);
  const relations = chosen('relations', options.relations, RELATION_NAMES);
  return {
    ...{ functionOptions, subqueries, depth, maxRows, order, joins },
    types: TYPES.filter(({ kind }) => kinds.includes(kind)),
    relations: new Set(relations.filter((name) => joins.length > 0 || (name !== 'join' && name !== 'cross'))),
    allowsFunction: testOf('functions', options.functions, isFunction, "names from Substrait's catalogue, or cast"),
  };
}

export function checkCount(option: string, count: number, least: number): void {
  if (!Number.isInteger(count) || count < least)
    throw new RangeError(`${option} must be a whole number from ${least}, not ${count}`);
}

function chosen<Name extends string>(option: string, given: Selection<Name> | undefined, all: readonly Name[]): Name[] {
  return all.filter(testOf(option, given, (name) => all.includes(name), all.join(', ')));
}

function testOf<Name extends string>(
  option: string,
  given: Selection<Name> | undefined = { except: [] },
  isKnown: (name: Name) => boolean,
  known: string,
): (name: Name) => boolean {
  const isList = Array.isArray(given);
  const listed: unknown = isList ? given : (given as { except?: unknown } | null)?.except;
  if (!Array.isArray(listed)) throw new TypeError(`${option} must be a list of names, or { except: names }`);
  const names = new Set<Name>(listed);
  for (const name of names) if (!isKnown(name)) throw new RangeError(`${option} has "${name}", but takes ${known}`);
  return (name) => names.has(name) === isList;
}

function isFunction(name: string): boolean {
  return (
    name === 'cast' ||
    isScalarFunction(name) ||
    isAggregateFunction(name) ||
    WINDOW_FUNCTION_NAMES.some((one) => one === name)
  );
}
