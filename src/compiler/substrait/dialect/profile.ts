import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { ColumnIds } from '../../../ir/column-ids.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import type { Relation } from '../../../ir/relations.js';
import type { DataType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import type { ResolvePlaceholder } from '../../bind/placeholder.js';
import type { Invocation } from './invocation.js';
import type { Rule } from './rules.js';

/** What one producer means by its plans. Binding turns it into ordinary IR, so nothing later knows of producers. */
export interface Profile {
  /** As the producer spells its name. */
  readonly title: string;
  readonly traits?: Traits;
  readonly scalars?: FunctionTable;
  /** They hold over a window too. */
  readonly aggregates?: FunctionTable;
  /** The functions that only a window has. */
  readonly windows?: FunctionTable;
  /** The first that gives an expression is the meaning of a cast. Otherwise it is the engine's own. */
  readonly casts?: readonly CastMeaning[];
  /** The type that values of several types take in an IN list, a conditional or a union, where that is its own. */
  readonly commonType?: (types: readonly DataType[], meeting: Meeting) => DataType | undefined;
  /** Whether a float is among the constants of an IN list, where that is more than the engine's equality. */
  readonly floatIn?: (input: Expression, values: readonly Value[], limits: Limits) => Expression | undefined;
  /** Whether the float after CASE matches that after WHEN, where that is not its `equal`. */
  readonly floatMatch?: (operand: Expression, label: Expression) => Expression;
  /** What the deleted `microseconds` of an interval literal stand for. */
  readonly oldMicroseconds?: (written: bigint) => bigint;
  readonly losses?: readonly Loss[];
}

/** How a producer lays out relations, expressions and types, where that is its own. */
export interface Traits {
  /** Before this minor release of Substrait, its project with no emit outputs only its expressions. */
  readonly projectReplacesInputBefore?: number;
  /** It writes `CASE x WHEN` with x as a first branch that has no result. */
  readonly writesCaseOperand?: boolean;
  /** Its grouping sets output a bit mask between the keys and the measures. */
  readonly writesGroupingId?: boolean;
  /** It calls `grouping` as a measure. */
  readonly writesGroupingCalls?: boolean;
  /** The arguments of those calls refer to the grouping keys, and not to the input. */
  readonly groupingCallsNameKeys?: boolean;
  /** Its grouping sets output no index of the set. */
  readonly omitsSetIndex?: boolean;
  /** Its join of all pairs has no condition. */
  readonly omitsJoinCondition?: boolean;
  /** The mark of its mark join is false where the specification has null. */
  readonly marksAreTwoValued?: boolean;
  /** Its sorts and windows put -0 before 0, and its groups turn -0 into 0. */
  readonly ordersZeros?: boolean;
  /** It outputs a repeated grouping key once. Its optimizer leaves only repeats that have names of their own. */
  readonly mergesRepeatedKeys?: boolean;
  /** It writes a table function as a table named like `range()`, with no arguments. */
  readonly namesTableFunctions?: boolean;
  /** Its fetch with an offset and no count gives all the other rows, though it predates optional counts. */
  readonly omitsUnlimitedCount?: boolean;
  /** Its IN with a list of constants is never null: a null is in the list if the list has one. */
  readonly listsMatchNulls?: boolean;
  /** Its table of scalars holds for the functions of Arrow's extension too. */
  readonly namesArrowFunctions?: boolean;
  /** Its reference to an element of a list counts from 1, as SQL does. */
  readonly countsElementsFromOne?: boolean;
  /** Its type variations are DataFusion's fixed numbers, which it does not declare. */
  readonly numbersVariations?: boolean;
}

export type FunctionKind = 'scalars' | 'aggregates' | 'windows';

/** By the producer's name in lower case. */
export type FunctionTable = ReadonlyMap<string, Meaning | Refusal>;

export interface Meaning {
  /** Our function, or the main one of those that the meaning is made of. */
  readonly name: string;
  /** The options that the plan states win over these. */
  readonly options?: Invocation['options'];
  /**
   * Is given the call under our name, and changes it further. That of a scalar function may give the whole expression.
   * It must not catch the errors of `call`, which come and go as the function library loads.
   */
  readonly adapt?: Adapt;
}

export type Adapt = (invocation: Invocation, site: MeaningSite) => Partial<Invocation> | Expression | undefined;

/** A function that is known, and cannot be run. */
export interface Refusal {
  /** Why, as a clause: "it is not deterministic". */
  readonly refused: string;
}

/** It is asked for a cast that the plan states. One that returns null is this inside a `try`. */
export type CastMeaning = (
  input: Expression,
  type: DataType,
  place: string,
  site: MeaningSite,
) => Expression | undefined;

/** Values meet to be compared, or as the alternatives for one result. */
export type Meeting = 'comparison' | 'choice';

export interface MeaningSite {
  readonly ids: ColumnIds;
  /** Whether a value that a cast cannot convert becomes null. */
  readonly castsToNull?: boolean;
  /** For a meaning that reads the query's clock or time zone. */
  readonly resolve: ResolvePlaceholder;
  /** Records a departure from the specification, which strict mode refuses. Another name is recorded already. */
  note(rule: Rule): void;
  /** Whether the plan states a release of Substrait before 0.`minor`. */
  predates(minor: number): boolean;
  /** A cast as the producer means it. */
  cast(input: Expression, type: DataType, place: string): Expression;
}

/**
 * A shape whose rows may not be the producer's, mostly because it writes the same for different queries. It runs as
 * written, and `check` gives a note wherever one of the tests holds. That is no adaptation, so strict mode accepts it.
 */
export interface Loss {
  /** The note's `value`, for programs. */
  readonly name: string;
  /** What the producer leaves out, and how the plan runs. */
  readonly message: string;
  /** The minor release of Substrait from which the producer's plans no longer have it. */
  readonly before?: number;
  /** `bound` is the relation before its emit, or the input of one that only selects. No project is tested. */
  relation?(written: proto.Rel['relType'], bound: Relation): boolean;
  /** `nameAt` gives the producer's name of the function with an anchor. */
  expression?(written: proto.Expression['rexType'], bound: Expression, nameAt: (anchor: number) => string): boolean;
  /** The call is as written, before it gets its meaning. */
  call?(invocation: Invocation, kind: FunctionKind): boolean;
}

/** Each key holds one or more of the producer's names. A string is just our name for them. */
export type Meanings = Readonly<Record<string, Meaning | Refusal | string>>;

export function functionTable(...families: readonly Meanings[]): FunctionTable {
  const table = new Map<string, Meaning | Refusal>();
  for (const [names, meaning] of families.flatMap((family) => Object.entries(family))) {
    for (const name of names.split(' ')) {
      if (table.has(name)) throw new Error(`a profile gives ${name} two meanings`);
      table.set(name, typeof meaning === 'string' ? { name: meaning } : meaning);
    }
  }
  return table;
}
