// For the engines that read every instant on the clock of their session, whatever zone its column has.
// Plans omit that zone, so the current time zone stands for it.
import type { Expression } from '../../../ir/expressions.js';
import type { DataType } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { cast } from '../../../kernels/coerce.js';
import { STRING } from '../../../kernels/parameters.js';
import type { MeaningSite } from '../dialect/profile.js';

export function sessionZone(place: string, site: MeaningSite): Expression {
  return site.resolve({ kind: 'current_timezone', type: STRING, place });
}

/** The timestamp that the clock shows at an instant. Any other input stays as it is. */
export function onSessionClock(input: Expression, place: string, site: MeaningSite): Expression {
  if (input.type.kind !== 'timestamp_tz') return input;
  const zone = sessionZone(place, site);
  return isUtc(zone) ? cast(input, withoutZone(input.type), place) : call('local_timestamp', [input, zone], { place });
}

/** The instant of a `timestamp_tz` type at which the clock shows a date, a timestamp, or the text of one. */
export function fromSessionClock(input: Expression, type: DataType, place: string, site: MeaningSite): Expression {
  const zone = sessionZone(place, site);
  if (isUtc(zone)) return cast(input, type, place);
  return cast(call('assume_timezone', [cast(input, withoutZone(type), place), zone], { place }), type, place);
}

function withoutZone(type: DataType): DataType {
  return { kind: 'timestamp', precision: 'precision' in type ? type.precision : 0, nullable: type.nullable };
}

function isUtc(zone: Expression): boolean {
  return zone.kind === 'literal' && zone.value === 'UTC';
}
