import type { ColumnIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { type Literal, literal, type Parameter } from '../../ir/expressions.js';
import { type DataType, formatType, isFloat, isText, rangeOf } from '../../ir/types.js';
import { fromInteger, type Value } from '../../ir/values.js';
import { nameOf, type Placeholder, type ResolvePlaceholder } from '../bind/placeholder.js';
import type { RunValues } from './run-values.js';

/** What stands for one parameter or context variable in a bound plan. */
export interface Resolution {
  readonly placeholder: Placeholder;
  readonly expression: Literal | Parameter;
}

export interface Resolved<Bound> {
  readonly bound: Bound;
  readonly resolutions: readonly Resolution[];
}

export interface PlaceholderPolicy<Bound> {
  readonly values: RunValues;
  /** Whether it becomes a literal even where a `parameter` would do. */
  folds(placeholder: Placeholder): boolean;
  /** The open placeholders of a binding that would give better code as literals. Default: none. */
  wantedAsLiterals?(resolved: Resolved<Bound>): readonly Placeholder[];
  /** Whether a made-up constant may replace a missing value, which is enough to check the plan. */
  readonly assumesValues: boolean;
}

/**
 * Binds a plan with its placeholders left open as far as the policy and the plan allow. Where the binder needs a
 * constant, as for a number of rows, it refuses that part of the plan. The placeholders inside the part then become
 * literals, and binding starts again. A fault that has another cause comes up again, and is reported. It also starts
 * again for those that are wanted as literals, but makes up no value for them.
 */
export async function bindPlaceholders<Bound>(
  ids: ColumnIds,
  bind: (resolve: ResolvePlaceholder) => Promise<Bound>,
  { values, folds, wantedAsLiterals, assumesValues }: PlaceholderPolicy<Bound>,
): Promise<Resolved<Bound>> {
  const constants = new Set<string>();
  for (;;) {
    const resolutions = new Map<string, Resolution>();
    const open: Placeholder[] = [];
    const expressionFor = (placeholder: Placeholder): Literal | Parameter => {
      const { type } = placeholder;
      if (!constants.has(keyOf(placeholder)) && !folds(placeholder)) return ids.parameter(nameOf(placeholder), type);
      return literal(assumesValues && !values.has(placeholder) ? anyValue(type) : values.valueOf(placeholder), type);
    };
    const resolve: ResolvePlaceholder = (placeholder) => {
      const key = keyOf(placeholder);
      if (!resolutions.has(key)) resolutions.set(key, { placeholder, expression: expressionFor(placeholder) });
      const { expression } = resolutions.get(key)!;
      if (expression.kind === 'parameter') open.push(placeholder);
      return expression;
    };
    try {
      const resolved = { bound: await bind(resolve), resolutions: [...resolutions.values()] };
      const wanted = (wantedAsLiterals?.(resolved) ?? []).filter((each) => !assumesValues || values.has(each));
      if (wanted.length === 0) return resolved;
      for (const each of wanted) constants.add(keyOf(each));
    } catch (error) {
      const suspects = open.filter(({ place }) => error instanceof MillraceError && isWithin(place, error.place));
      if (suspects.length === 0) throw error;
      for (const suspect of suspects) constants.add(keyOf(suspect));
    }
  }
}

function keyOf(placeholder: Placeholder): string {
  return `${nameOf(placeholder)} ${formatType(placeholder.type)}`;
}

function isWithin(place: string, part: string | undefined): boolean {
  return part !== undefined && place.startsWith(part) && /^(?:[.[]|$)/.test(place.slice(part.length));
}

function anyValue(type: DataType): Value {
  if (rangeOf(type)) return fromInteger(1n, type);
  return isFloat(type) ? 1 : isText(type) ? '' : type.kind === 'bool' ? false : null;
}
