// A timestamp's zone is part of its type, but the optimizer may put an equal column of another zone in its place.
// So a call that depends on the zone gets it as an argument while it is bound, and no function reads it from a type.
import { type Expression, literal } from '../ir/expressions.js';
import type { DataType } from '../ir/types.js';
import { localZoneOf } from '../ir/zones.js';
import { cast } from './coerce.js';
import { STRING } from './parameters.js';

type Arguments = readonly Expression[];
type AddZone = (args: Arguments, zone: Expression) => Arguments | undefined;

const after =
  (count: number): AddZone =>
  (args, zone) =>
    args.length === count ? [...args, zone] : undefined;

/** Elapsed time is the same in every zone, but months are not. */
const shifted: AddZone = (args, zone) => (args.length === 2 && hasMonths(args[1].type) ? [...args, zone] : undefined);

const stepped: AddZone = (args, zone) => (args.length === 3 && hasMonths(args[2].type) ? [...args, zone] : undefined);

const ZONE_ARGUMENTS: ReadonlyMap<string, AddZone> = new Map([
  ['extract', after(1)],
  ['extract_boolean', after(1)],
  ['strftime', after(2)],
  ['to_char', after(2)],
  ['round_calendar', after(2)],
  ['round_temporal', (args, zone) => (args.length === 3 ? [args[0], args[1], zone, originOf(args)] : undefined)],
  ['range', stepped],
  ['generate_series', stepped],
  ['add', shifted],
  ['subtract', shifted],
]);

/** They read two instants on one clock, that of the first with a zone. */
const DIFFERENCES = new Set(['date_diff', 'date_sub', 'months_between', 'age']);

/** The arguments of a built-in function, with the zone of its timestamp where the call names none. */
export function withColumnZone(name: string, args: Arguments): Arguments {
  const addZone = DIFFERENCES.has(name) ? after(2) : ZONE_ARGUMENTS.get(name);
  if (!addZone || args.length === 0) return args;
  const ordered = name === 'add' && hasMonths(args[0].type) ? args.toReversed() : args;
  const zone = localZoneOf(ordered[0].type) ?? (DIFFERENCES.has(name) ? localZoneOf(args.at(-1)!.type) : undefined);
  return (zone !== undefined && addZone(ordered, literal(zone, STRING))) || args;
}

function hasMonths({ kind }: DataType): boolean {
  return kind === 'interval_year' || kind === 'interval_compound';
}

function originOf([input, , origin]: Arguments): Expression {
  return origin.type.kind === 'timestamp_tz' ? origin : cast(origin, input.type);
}
