import type { Limits } from './limits.js';
import type { DataType } from './types.js';
import type { Value } from './values.js';

/** A call's options and enum arguments by lower-case name. Values of enumerations are upper-case. */
export type FunctionOptions = Readonly<Record<string, string>>;

/** Everything about a call but its arguments' values. Plain data, so it can be sent to a worker. */
export interface Signature {
  readonly args: readonly DataType[];
  readonly result: DataType;
  readonly options: FunctionOptions;
}

interface Overload {
  /** The name in Substrait's catalogue, shared by all overloads. */
  readonly name: string;
  /** Unique among functions of one class. A worker finds a built-in function by it. */
  readonly id: string;
}

/** One overload of a scalar function. It gives the same result for the same arguments. */
export interface ScalarFunction extends Overload {
  /** Whether it is called with nulls. Otherwise any null argument gives null. */
  readonly acceptsNull?: boolean;
  /**
   * @internal The positions of the arguments that its emitter needs constant. A prepared plan is compiled for each
   * value of a parameter that decides one.
   */
  readonly constantArguments?: readonly number[];
  /** Whether some arguments of these types make it throw. The optimizer keeps such a call behind its guards. */
  canFail(signature: Signature): boolean;
  /** The plain definition. It fails by throwing a MillraceError with the code `execution`. */
  implement(signature: Signature, limits?: Limits): (args: readonly Value[]) => Value;
  /** The same for many rows: it takes the values of each argument, and gives the results. */
  implementVector?(signature: Signature): (args: readonly ArrayLike<Value>[], rowCount: number) => ArrayLike<Value>;
}

/** One overload of an aggregate function. */
export interface AggregateFunction extends Overload {
  /** Whether the result depends on the order of its rows. */
  readonly ordered?: boolean;
  /**
   * Whether its state stays small however many rows it has seen. Each task then folds its own rows, and the states are
   * merged in the rows' order; a built-in one's must be primitives, arrays, plain objects, Uint8Array and Float64Array.
   * Otherwise all of a group's rows are kept, and folded at the end.
   */
  readonly compact?: boolean;
  /**
   * @internal Present where its emitted state has a fixed size and merges in any order, as a window's frames need. It
   * gives the result type that the emitter computes, from which any other is a cast.
   */
  flatType?(args: readonly DataType[]): DataType;
  implement(signature: Signature, limits?: Limits): Accumulator;
}

/** The plain definition of an aggregate. It sees every row, nulls too. Each step may change and return `state`. */
export interface Accumulator<State = unknown> {
  create(): State;
  update(state: State, args: readonly Value[]): State;
  /** Folds in the state of rows that come later. Leaves `later` unchanged. */
  merge(state: State, later: State): State;
  finish(state: State): Value;
  /** For an aggregate whose state is not compact: a quicker way to go over a window's frames than to fold each. */
  slider?(rows: readonly (readonly Value[])[]): Slider;
}

/** An aggregate over a changing subset of some rows, at first none. */
export interface Slider {
  change(row: number, by: 1 | -1): void;
  finish(): Value;
}
