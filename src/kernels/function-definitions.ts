type PlainValue<Kind> = Kind extends 'bool'
  ? boolean
  : Kind extends 'i8' | 'i16' | 'i32' | 'u8' | 'u16' | 'u32' | 'fp32' | 'fp64' | 'date' | 'interval_year'
    ? number
    : Kind extends 'i64' | 'u64' | 'decimal' | 'time' | 'timestamp' | 'timestamp_tz' | 'interval_day'
      ? bigint
      : Kind extends 'string' | 'varchar' | 'fixedchar'
        ? string
        : Kind extends 'binary' | 'fixedbinary' | 'uuid'
          ? Uint8Array
          : Kind extends 'list' | 'struct' | 'map' | 'interval_compound'
            ? readonly unknown[]
            : unknown;

type Head<Type> = Type extends `${infer Kind}<${string}` ? Kind : Type;

/** The JavaScript value of a type such as `i64` or `decimal?<15,2>`. */
export type ValueOf<Type> = Head<Type> extends `${infer Kind}?` ? PlainValue<Kind> | null : PlainValue<Head<Type>>;

type ValuesOf<Types extends readonly string[]> = { -readonly [K in keyof Types]: ValueOf<Types[K]> };

interface TypedArrays {
  i8: Int8Array;
  i16: Int16Array;
  i32: Int32Array;
  i64: BigInt64Array;
  u8: Uint8Array;
  u16: Uint16Array;
  u32: Uint32Array;
  u64: BigUint64Array;
  fp32: Float32Array;
  fp64: Float64Array;
  date: Int32Array;
  interval_year: Int32Array;
}

/** Many values of a type. */
export type VectorOf<Type> = Type extends keyof TypedArrays
  ? TypedArrays[Type]
  : ArrayLike<ValueOf<Type>> & Iterable<ValueOf<Type>>;

interface Definition<Args extends readonly string[], Result extends string> {
  readonly name: string;
  /** The extension under which Substrait plans declare it, such as `extension:com.example:functions`. */
  readonly urn?: string;
  /** Types such as `i32`. Only a parameter whose type is nullable, as `i32?`, is ever given null. */
  readonly args: Args;
  readonly returns: Result;
}

/** A null for a parameter that is not nullable gives null. */
export interface ScalarFunctionDefinition<
  Args extends readonly string[] = readonly string[],
  Result extends string = string,
> extends Definition<Args, Result> {
  /** Must depend on its arguments alone: the engine may call it ahead of time, once for equal arguments, or again. */
  apply(...args: ValuesOf<Args>): ValueOf<Result>;
}

/** A scalar function that takes many rows in one call. Rows with a null for a parameter that is not nullable are left out. */
export interface VectorFunctionDefinition<
  Args extends readonly string[] = readonly string[],
  Result extends string = string,
> extends Definition<Args, Result> {
  /** Takes vectors of one length, and gives a result for each row that depends on that row alone. */
  applyToVectors(...args: { -readonly [K in keyof Args]: VectorOf<Args[K]> }): ArrayLike<ValueOf<Result>>;
}

/** A row with a null for a parameter that is not nullable is skipped. Each step may change `state` and return it. */
export interface AggregateFunctionDefinition<
  Args extends readonly string[] = readonly string[],
  Result extends string = string,
  State = unknown,
> extends Definition<Args, Result> {
  /** Whether the result depends on the order of the rows. Default: false. */
  readonly ordered?: boolean;
  create(): State;
  update(state: State, ...args: ValuesOf<Args>): State;
  /** Folds in the state of later rows, which it must leave unchanged. */
  merge(state: State, later: State): State;
  finish(state: State): ValueOf<Result>;
}
