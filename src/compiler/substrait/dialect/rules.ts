/**
 * Each way in which real producers depart from the current specification and, after a colon, how a plan that does so
 * is read. Strict mode refuses them all, so nothing that the specification allows belongs here.
 */
export const RULES = {
  extensionUris: 'Extensions are named by URI: each file name is mapped to its URN.',
  danglingExtension: 'An extension reference dangles or names a folder: the declaration is resolved by name.',
  producerExtension: "A function comes from the producer's own extension: it is resolved by name.",
  signature: 'A function has no valid signature: its overload is chosen by the types of its arguments.',
  functionAlias: "A function has the producer's own name: it is mapped to the standard one.",
  oldArguments: 'A call uses the deleted field `args`: it is read as `arguments`.',
  missingOutputType: 'A call declares no output type: the type is derived.',
  predicateType: 'A predicate is declared with a type other than boolean: it is boolean.',
  declaredNumericType: 'A call declares a numeric type other than the derived one: the declared type wins.',
  mixedTypes: 'Values of different types meet with no cast: they are converted to a common type.',
  textKinds: 'Text of different kinds meets with no cast: it is all read as text.',
  zeroBasedSubstring: 'Ibis counts the start of a substring from 0: 1 is added.',
  oneBasedElement: 'Isthmus counts the elements of a list from 1: 1 is subtracted.',
  producerMeaning: "Isthmus or Spark gives a standard name to a function of its own: it has the producer's meaning.",
  sqlStrings:
    "DataFusion or DuckDB calls concat, substring or a regular expression function: it has the producer's meaning.",
  nullEscape: "A call of like has a third, null argument: the escape is the producer's default, or none.",
  missingDistribution: 'A standard deviation or variance has no distribution: it is that of a sample.',
  missingAggregateArgument: 'A median or string_agg lacks an argument: the median is exact, the separator a comma.',
  sqlStatistics:
    'DataFusion declares no type for a statistic such as an average: it has the type that DataFusion gives it.',
  groupingCall:
    'DataFusion or DuckDB calls grouping as an aggregate: it is a bit mask of the arguments that the grouping set lacks.',
  untypedNull: 'A null literal has no type: it takes the type of its surroundings.',
  rootlessReference: 'A field reference has no root: it reads the input row.',
  caseOperand: 'A conditional begins with a branch that has no result: the other branches are compared with it.',
  castFailure: 'A cast has no failure behaviour: a bad value is an error.',
  aggregatePhase: 'An aggregate has no phase: it is a whole aggregation.',
  missingBoundsType: 'A window frame has bounds but no bounds type: they count rows.',
  zeroWindowOffset: 'A window bound has an offset of 0: it is the current row.',
  inlineGrouping: 'A grouping uses the deleted inline keys: they are read as grouping expressions.',
  repeatedKeys: 'An inline grouping repeats a key: each mention is an output column.',
  mergedKeys: 'An unoptimized DataFusion plan repeats a grouping key: it is one output column.',
  unnamedSetIndex: 'The root has no name for the index of the grouping set: that column is left out.',
  omittedSetIndex: 'Grouping sets come from DuckDB: they output no index of the set.',
  bareExpand: "An expand names only its fields, as Spark's does: it outputs neither other columns nor an index.",
  groupingId:
    'Grouping sets come from DataFusion with no emit: they output each key once, a bit mask of absent keys, and the measures.',
  integerFetch: 'A fetch uses the deleted integer offset or count: a count of -1 means all rows.',
  omittedFetchCount: 'A fetch from before Substrait 0.63 has no count: the count is 0.',
  oldEnumName: 'JSON gives an enum value a deleted name, such as `JOIN_TYPE_SEMI`: it is read by its number.',
  oldJoinKeys: 'A join uses the deleted `left_keys` and `right_keys`: they are compared for equality.',
  missingJoinCondition: 'A DataFusion join has no condition: all pairs of rows match.',
  twoValuedMark: 'A mark join comes from DataFusion: its mark is false, not null, where the condition is null.',
  replacingProject:
    'A project without an emit comes from an old DuckDB or DataFusion: it outputs only its expressions.',
  literalRows: 'A virtual table uses the deleted field `values`: it is read as `expressions`.',
  inferredSchema: 'A virtual table has no column types: they are inferred from its rows.',
  untypedSchema: 'A base schema has names but no types: the types are those of the table.',
  nameCase: "A column's name differs in case from the table's: case is ignored.",
  topLevelNames: 'The root names only its top-level fields: nested fields keep their names.',
  oldTimeTypes: 'A deleted time, timestamp or interval form is used: it has microsecond precision.',
  oldTypeReference: 'A type uses the deleted `user_defined_type_reference`: it is that type, and nullable.',
  arrowTypes: 'An Arrow type is written as a user-defined type or a variation: it is read as the built-in type.',
  timestampVariation: 'DataFusion gives the unit of a timestamp as its variation: it is read as the precision.',
} as const;

export type Rule = keyof typeof RULES;
