// DuckDB keeps no zone with a column. It reads every instant on its session's clock, for which the connection's stands.
import type { Expression } from '../../../../ir/expressions.js';
import { isText } from '../../../../ir/types.js';
import { STRING } from '../../../../kernels/parameters.js';
import { type Formula, type Operand, TIMESTAMP } from '../formula.js';

export function sessionZone(f: Formula): Expression {
  return f.site.resolve({ kind: 'current_timezone', type: STRING, place: f.place });
}

/** The extension writes a timestamp literal as text. */
export function typedTime(f: Formula, x: Expression): Expression {
  return x.kind === 'literal' && isText(x.type) ? f.cast(x, TIMESTAMP) : x;
}

/** What the clock shows at an instant. Any other value stays as it is. */
export function onClock(f: Formula, x: Expression): Expression {
  return x.type.kind === 'timestamp_tz' ? f.call('local_timestamp', x, sessionZone(f)) : typedTime(f, x);
}

export function fromClock(f: Formula, local: Expression): Expression {
  return f.call('assume_timezone', local, sessionZone(f));
}

/** Changes a time on the clock, and gives an instant for an instant. */
export function moveOnClock(f: Formula, x: Expression, move: (local: Expression) => Expression): Expression {
  const moved = move(onClock(f, x));
  return x.type.kind === 'timestamp_tz' ? fromClock(f, moved) : moved;
}

/** Seconds ahead of UTC. */
export function clockOffset(f: Formula, x: Expression): Expression {
  return f.call('subtract', f.part(onClock(f, x), 'UNIX_TIME'), f.part(x, 'UNIX_TIME'));
}

/** The arguments for a function that takes an instant's zone last. */
export function withSessionZone(f: Formula, given: readonly Expression[], ...rest: readonly Operand[]): Operand[] {
  const times = given.map((x) => typedTime(f, x));
  return [...times, ...rest, ...(times.some(({ type }) => type.kind === 'timestamp_tz') ? [sessionZone(f)] : [])];
}
