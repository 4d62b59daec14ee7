/** The functions that are written between their two arguments. */
export const OPERATORS: ReadonlyMap<string, string> = new Map([
  ['equal', '='],
  ['not_equal', '<>'],
  ['lt', '<'],
  ['lte', '<='],
  ['gt', '>'],
  ['gte', '>='],
  ['is_not_distinct_from', 'is not distinct from'],
  ['add', '+'],
  ['subtract', '-'],
  ['multiply', '*'],
  ['divide', '/'],
]);
