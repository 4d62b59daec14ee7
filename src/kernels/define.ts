import type { AggregateFunction, ScalarFunction, Signature } from '../ir/functions.js';
import type { DataType } from '../ir/types.js';
import type { Value } from '../ir/values.js';
import type { Parameter } from './parameters.js';

/** The supported values of each option and enum argument. The first is the default, unless it is `required`. */
export type OptionTable = Readonly<Record<string, readonly string[]>>;

/** A call whose result type is still to be derived. */
export interface CallShape extends Omit<Signature, 'result'> {
  readonly declared?: DataType;
}

/** Which calls an overload takes, and what they return. */
export interface Typing {
  readonly name: string;
  /** Tells it from other overloads of the same name. */
  readonly variant?: string;
  /** One sentence on what it gives, for the extension file and the docs. Each function of the library has one. */
  readonly summary?: string;
  readonly takes: readonly Parameter[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  /** Whether the last parameter repeats. */
  readonly variadic?: boolean;
  /** The types to cast the arguments to, where they depend on each other. Undefined refuses the call. */
  readonly unify?: (args: readonly DataType[], declared: DataType | undefined) => readonly DataType[] | undefined;
  /** A scalar result that differs from the declared type is cast to it afterwards. Undefined refuses the call. */
  readonly returns: DataType | ((call: CallShape) => DataType | undefined);
  /** By default a scalar result is nullable when an argument is, and an aggregate's always. */
  readonly nullable?: boolean | ((call: CallShape) => boolean);
  readonly options?: OptionTable;
  /** The options that a plan gives as enum arguments, in order. */
  readonly enums?: readonly string[];
  readonly required?: readonly string[];
  /** Options of sibling overloads that govern nothing here, as `overflow` for floats. */
  readonly moot?: readonly string[];
}

export interface ScalarOverload extends ScalarFunction, Typing {}
export interface AggregateOverload extends AggregateFunction, Typing {}

export interface ScalarDefinition extends Typing, Pick<ScalarFunction, 'acceptsNull' | 'implement'> {
  /** As in `ScalarFunction`, whose published type lacks it. */
  readonly constantArguments?: readonly number[];
  readonly canFail: boolean | ScalarFunction['canFail'];
}

export function scalar(definition: ScalarDefinition): ScalarOverload {
  const { canFail } = definition;
  return {
    ...definition,
    id: idOf(definition),
    canFail: typeof canFail === 'boolean' ? (): boolean => canFail : canFail,
  };
}

/** A scalar function that never fails and has no options, from its parameters, its result type and its body. */
export function total<Args extends readonly unknown[]>(
  name: string,
  takes: readonly Parameter[],
  returns: Typing['returns'],
  body: (...args: Args) => Value,
  rest: Partial<ScalarDefinition> = {},
): ScalarOverload {
  return scalar({
    name,
    takes,
    returns,
    canFail: false,
    implement: () => (args) => body(...(args as Args)),
    ...rest,
  });
}

export function aggregate(definition: Typing & Omit<AggregateFunction, 'id'>): AggregateOverload {
  return { ...definition, id: idOf(definition) };
}

/** The positions at which an overload takes this kind of parameter. */
export function positionsOf(parameter: Parameter, takes: readonly Parameter[]): number[] {
  return takes.flatMap((each, i) => (each === parameter ? [i] : []));
}

function idOf({ name, variant }: Typing): string {
  return variant === undefined ? name : `${name}:${variant}`;
}

export function byName<T extends { readonly name: string }>(
  overloads: readonly T[],
  groups = new Map<string, readonly T[]>(),
): Map<string, readonly T[]> {
  for (const fn of overloads) groups.set(fn.name, [...(groups.get(fn.name) ?? []), fn]);
  return groups;
}
