import { checkValue } from '../ir/check-value.js';
import { messageOf, MillraceError } from '../ir/errors.js';
import { parseType } from '../ir/parse-type.js';
import { type DataType, formatType, isFloat, isInteger, isNumeric, isText, sameType } from '../ir/types.js';
import type { Value } from '../ir/values.js';
import { commonType } from '../values/common-type.js';
import type { AggregateOverload, ScalarOverload, Typing } from './define.js';
import type {
  AggregateFunctionDefinition,
  ScalarFunctionDefinition,
  VectorFunctionDefinition,
} from './function-definitions.js';
import type { Parameter } from './parameters.js';
import { skippingNulls, type VectorBody } from './vector-function.js';

export type { AggregateFunctionDefinition, ScalarFunctionDefinition };

type AnyDefinition = ScalarFunctionDefinition | VectorFunctionDefinition | AggregateFunctionDefinition;

interface Entry<Overload> {
  readonly name: string;
  readonly urn?: string;
  readonly params: readonly DataType[];
  readonly overload: Overload;
}

/** A connection's user-defined functions. Definitions with one name and different parameters are overloads. */
export class UserFunctions {
  private scalars: readonly Entry<ScalarOverload>[] = [];
  private aggregates: readonly Entry<AggregateOverload>[] = [];
  private lastId = 0;

  /** It also has the functions of `shared`, present and future, but for those that its own replace. */
  constructor(private readonly shared?: UserFunctions) {}

  /** Whether the two have the very same definitions. */
  equals(other: UserFunctions): boolean {
    const [own, others] = [this, other].map(({ scalars, aggregates }) => [...scalars, ...aggregates]);
    return own.length === others.length && own.every((entry, i) => entry === others[i]);
  }

  /** Keeps the present definitions when they are replaced. */
  snapshot(): UserFunctions {
    return Object.assign(new UserFunctions(this), this.all());
  }

  addScalar<const Args extends readonly string[], const Result extends string>(
    given: ScalarFunctionDefinition<Args, Result> | VectorFunctionDefinition<Args, Result>,
  ): void {
    const definition = given as unknown as ScalarFunctionDefinition & VectorFunctionDefinition;
    const takesVectors = definition.applyToVectors !== undefined;
    const prepared = prepare(definition, this.newId(), [takesVectors ? 'applyToVectors' : 'apply']);
    const { params, typing, skips, guarded, checked } = prepared;
    const overload: ScalarOverload = {
      ...typing,
      acceptsNull: params.some(({ nullable }) => nullable),
      nullable: ({ args }) => typing.returns.nullable || args.some((arg, i) => arg.nullable && !params[i].nullable),
      canFail: () => true,
      implement: () => (args) => (skips(args) ? null : checked(guarded(() => definition.apply(...args)))),
      ...(takesVectors && vectorForm(definition, prepared)),
    };
    this.scalars = replacing(this.scalars, { name: definition.name, urn: definition.urn, params, overload });
  }

  addAggregate<const Args extends readonly string[], const Result extends string, State>(
    given: AggregateFunctionDefinition<Args, Result, State>,
  ): void {
    const definition = given as AggregateFunctionDefinition;
    const { params, typing, skips, guarded, checked } = prepare(definition, this.newId(), [
      'create',
      'update',
      'merge',
      'finish',
    ]);
    const overload: AggregateOverload = {
      ...typing,
      nullable: typing.returns.nullable,
      ordered: definition.ordered,
      compact: true,
      implement: () => ({
        create: () => guarded(() => definition.create()),
        update: (state, args) => (skips(args) ? state : guarded(() => definition.update(state, ...args))),
        merge: (state, later) => guarded(() => definition.merge(state, later)),
        finish: (state) => checked(guarded(() => definition.finish(state))),
      }),
    };
    this.aggregates = replacing(this.aggregates, { name: definition.name, urn: definition.urn, params, overload });
  }

  /** The functions of one extension. */
  within(urn: string): UserFunctions {
    const belongs = (entry: Entry<unknown>): boolean => entry.urn === urn;
    const { scalars, aggregates } = this.all();
    return Object.assign(new UserFunctions(), {
      scalars: scalars.filter(belongs),
      aggregates: aggregates.filter(belongs),
    });
  }

  /** The name and extension that an overload was registered under. */
  originOf(fn: object): { readonly name: string; readonly urn?: string } | undefined {
    return [...this.scalars, ...this.aggregates].find(({ overload }) => overload === fn) ?? this.shared?.originOf(fn);
  }

  has(name: string): boolean {
    return (
      [...this.scalars, ...this.aggregates].some((entry) => entry.name === name) || (this.shared?.has(name) ?? false)
    );
  }

  scalarsFor(name: string, types: readonly DataType[]): ScalarOverload[] {
    return candidates(this.all(name).scalars, types);
  }

  aggregatesFor(name: string, types: readonly DataType[]): AggregateOverload[] {
    return candidates(this.all(name).aggregates, types);
  }

  private all(name?: string): {
    scalars: readonly Entry<ScalarOverload>[];
    aggregates: readonly Entry<AggregateOverload>[];
  } {
    const below = this.shared?.all(name);
    const over = <T>(own: readonly Entry<T>[], others: readonly Entry<T>[] = []): readonly Entry<T>[] => {
      const named = own.filter((entry) => entry.name === (name ?? entry.name));
      return [...named, ...others.filter((other) => !named.some((entry) => replaces(entry, other)))];
    };
    return { scalars: over(this.scalars, below?.scalars), aggregates: over(this.aggregates, below?.aggregates) };
  }

  private newId(): string {
    return this.shared?.newId() ?? `user:${++this.lastId}`;
  }
}

interface Prepared {
  readonly params: readonly DataType[];
  readonly typing: Pick<Typing, 'name' | 'takes'> & { readonly id: string; readonly returns: DataType };
  skips(args: readonly Value[]): boolean;
  guarded<T>(step: () => T): T;
  checked(result: unknown): Value;
}

function prepare(definition: AnyDefinition, id: string, methods: readonly string[]): Prepared {
  const { name, args, returns } = definition;
  if (typeof name !== 'string' || name === '') throw new TypeError('a function needs a name');
  if (!Array.isArray(args)) throw new TypeError(`the function ${name} needs args, an array of types`);
  const missing = methods.find((method) => typeof Reflect.get(definition, method) !== 'function');
  if (missing) throw new TypeError(`the function ${name} needs the method ${missing}`);
  const params = args.map((text: string, i) => parseType(text, `function ${name}, args[${i}]`));
  const result = parseType(returns, `function ${name}, returns`);
  const refuse = (found: string, expected: string): never => {
    throw new MillraceError('execution', `the function ${name} gave a wrong value`, { found, expected });
  };
  return {
    params,
    // The prefix keeps the optimizer, which knows functions by name, from taking it for a built-in one.
    typing: { name: `user:${name}`, id, takes: params.map(parameter), returns: result },
    skips: (values) => values.some((value, i) => value === null && !params[i].nullable),
    guarded(step) {
      try {
        return step();
      } catch (cause) {
        throw new MillraceError('execution', `the function ${name} failed: ${messageOf(cause)}`, { cause });
      }
    },
    checked: (value) => checkValue(value, result, refuse),
  };
}

function vectorForm(
  definition: VectorFunctionDefinition,
  { params, typing, guarded, checked }: Prepared,
): Pick<ScalarOverload, 'implement' | 'implementVector'> {
  const body: VectorBody = (args, rowCount) => {
    const results = guarded(() => definition.applyToVectors(...(args as never[])));
    if (typeof results !== 'object' || results?.length !== rowCount) {
      const found = typeof results === 'object' && results !== null ? `${results.length} results` : String(results);
      throw new MillraceError('execution', `the function ${definition.name} gave a wrong vector`, {
        found,
        expected: `${rowCount}`,
      });
    }
    const isTrusted =
      (typing.returns.kind === 'fp64' && results instanceof Float64Array) ||
      (typing.returns.kind === 'i32' && results instanceof Int32Array) ||
      (typing.returns.kind === 'i64' && results instanceof BigInt64Array);
    return isTrusted ? (results as ArrayLike<Value>) : Array.from(results, checked);
  };
  const forAnyRows = skippingNulls(params, body);
  return {
    implement: () => (args) =>
      forAnyRows(
        args.map((value) => [value]),
        1,
      )[0],
    implementVector: () => (params.some(({ nullable }) => nullable) ? forAnyRows : body),
  };
}

/** Takes what converts to the type without rounding, and any number for a float. */
function parameter(type: DataType): Parameter {
  const converts = (from: DataType): boolean => {
    if ((isInteger(from) && isInteger(type)) || (isText(from) && isText(type))) return true;
    const common = commonType([from, type]);
    return (isNumeric(from) && isFloat(type)) || (common !== undefined && sameType(common, type));
  };
  return { label: formatType(type), admit: (from) => (converts(from) ? type : undefined) };
}

function takesExactly({ params }: Entry<unknown>, types: readonly DataType[]): boolean {
  return params.length === types.length && params.every((param, i) => sameType(param, types[i]));
}

function replaces(added: Entry<unknown>, entry: Entry<unknown>): boolean {
  return entry.name === added.name && entry.urn === added.urn && takesExactly(entry, added.params);
}

function replacing<T>(entries: readonly Entry<T>[], added: Entry<T>): Entry<T>[] {
  return [...entries.filter((entry) => !replaces(added, entry)), added];
}

function candidates<T>(entries: readonly Entry<T>[], types: readonly DataType[]): T[] {
  return entries
    .toSorted((a, b) => Number(takesExactly(b, types)) - Number(takesExactly(a, types)))
    .map(({ overload }) => overload);
}
