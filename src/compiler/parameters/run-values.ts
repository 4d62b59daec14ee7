import { checkValue } from '../../ir/check-value.js';
import { MillraceError } from '../../ir/errors.js';
import { literal } from '../../ir/expressions.js';
import { formatType, powerOfTen } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { DAY, SECOND } from '../../values/calendar.js';
import { secondDigits } from '../../values/common-type.js';
import { floorDivide } from '../../values/exact.js';
import { findTimeZone, localTime } from '../../values/time-zone.js';
import type { ContextVariable, DynamicParameter, Placeholder } from '../bind/placeholder.js';
import type { Resolution } from './bind-placeholders.js';
import { parameterValue } from './parameter-value.js';

/** Values by reference number. In an array the index is the reference. */
export type ParameterValues = Readonly<Record<number, unknown>> | ReadonlyMap<number, unknown>;

export interface RunSettings {
  /** Values for the plan's dynamic parameters. They win over the plan's own bindings. */
  readonly parameters?: ParameterValues;
  /** The instant that the current timestamp and date stand for. Default: the time of the call. */
  readonly now?: Date;
  /** The IANA name of the current time zone, which also decides the current date. Default: UTC. */
  readonly timeZone?: string;
}

/** The values of the parameters and context variables for one run. */
export class RunValues {
  private readonly given: ReadonlyMap<number, unknown>;
  private readonly now: number;
  private readonly timeZone: string;

  /** What `settings` leave open comes from `defaults`. */
  constructor(settings: RunSettings, defaults: RunSettings = {}) {
    const { now = defaults.now ?? new Date(), timeZone = defaults.timeZone ?? 'UTC' } = settings;
    if (!(now instanceof Date) || Number.isNaN(now.getTime())) throw new RangeError(`now must be a Date, not ${now}`);
    checkTimeZone(timeZone);
    this.given = new Map([...entriesOf(defaults.parameters), ...entriesOf(settings.parameters)]);
    this.now = now.getTime();
    this.timeZone = timeZone;
  }

  has(placeholder: Placeholder): boolean {
    return placeholder.kind !== 'dynamic' || this.given.has(placeholder.reference) || placeholder.binding !== undefined;
  }

  valueOf(placeholder: Placeholder): Value {
    return placeholder.kind === 'dynamic' ? this.parameter(placeholder) : this.variable(placeholder);
  }

  /** The values of the placeholders that were left open, by the ids of their parameters. */
  slotsOf(resolutions: readonly Resolution[]): Map<number, Value> {
    const open = resolutions.flatMap(({ placeholder, expression }): [number, Value][] =>
      expression.kind === 'parameter' ? [[expression.id, this.valueOf(placeholder)]] : [],
    );
    return new Map(open);
  }

  /** Whether the placeholders that became literals would become the same ones with these values. */
  agreesWith(resolutions: readonly Resolution[]): boolean {
    return resolutions.every(
      ({ placeholder, expression }) =>
        expression.kind !== 'literal' ||
        expressionKey(expression) === expressionKey(literal(this.valueOf(placeholder), placeholder.type)),
    );
  }

  /** A value that nothing reads is most likely meant for another parameter. */
  refuseUnused(placeholders: readonly Placeholder[]): void {
    const used = new Set(placeholders.flatMap((each) => (each.kind === 'dynamic' ? [each.reference] : [])));
    const unused = [...this.given.keys()].find((reference) => !used.has(reference));
    if (unused === undefined) return;
    const expected = used.size === 0 ? 'no parameters' : `one of ${[...used].sort((a, b) => a - b).join(', ')}`;
    throw new MillraceError('invalid_plan', 'the plan has no such parameter', {
      found: `a value for parameter ${unused}`,
      expected,
    });
  }

  private parameter({ reference, type, binding, place }: DynamicParameter): Value {
    if (!this.given.has(reference)) {
      if (binding !== undefined) return binding;
      throw new MillraceError('invalid_plan', `parameter ${reference} has no value`, {
        place,
        found: 'nothing',
        expected: formatType(type),
      });
    }
    return parameterValue(this.given.get(reference), type, (found, expected) => {
      throw new MillraceError('invalid_data', `wrong value for parameter ${reference}`, { found, expected, place });
    });
  }

  private variable({ kind, type, place }: ContextVariable): Value {
    if (kind === 'current_timezone') return this.timeZone;
    const instant = (BigInt(this.now) * SECOND) / 1000n;
    if (kind === 'current_date') return Number(floorDivide(localTime(instant, findTimeZone(this.timeZone)!), DAY));
    const units = floorDivide(instant * powerOfTen(secondDigits(type)), SECOND);
    return checkValue(units, type, (_, expected) => {
      const found = new Date(this.now).toISOString();
      throw new MillraceError('execution', 'the current timestamp does not fit its type', { found, expected, place });
    });
  }
}

export function checkTimeZone(timeZone: string): void {
  if (!isTimeZone(timeZone))
    throw new RangeError(`timeZone must be an IANA name such as Europe/Paris, not "${timeZone}"`);
}

/** An offset is no name, and a plan expects a name. */
export function isTimeZone(name: string): boolean {
  return name === 'UTC' || (typeof name === 'string' && /^[a-z]/i.test(name) && findTimeZone(name) !== undefined);
}

function entriesOf(parameters: ParameterValues = {}): (readonly [number, unknown])[] {
  if (typeof parameters !== 'object' || parameters === null) {
    throw new TypeError('parameters must be an object, an array or a Map of values by reference number');
  }
  const entries: [unknown, unknown][] = parameters instanceof Map ? [...parameters] : Object.entries(parameters);
  return entries.flatMap(([key, value]) => {
    if (!/^\d+$/.test(String(key))) throw new TypeError(`parameters go by reference number, not by "${key}"`);
    return value === undefined ? [] : [[Number(key), value] as const];
  });
}
