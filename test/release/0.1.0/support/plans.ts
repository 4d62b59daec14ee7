// Substrait plans as parsed JSON.
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Message = { [key: string]: Json };

const OPTIONAL = { nullability: 'NULLABILITY_NULLABLE' };
export const [BOOL, I32, I64, FP64, STRING, BINARY] = ['bool', 'i32', 'i64', 'fp64', 'string', 'binary'].map(
  (kind): Message => ({ [kind]: OPTIONAL }),
);

/** The functions that every plan declares, with their catalogues. */
const FUNCTIONS = Object.entries({
  'gt:any_any': 'comparison',
  'divide:i32_i32': 'arithmetic',
  'sum:i32': 'arithmetic',
  'repeat:str_i64': 'string',
});

export function plan(input: Message, names: string[]): Message {
  return {
    version: { minorNumber: 85 },
    extensionUrns: FUNCTIONS.map(([, catalogue], i) => ({
      extensionUrnAnchor: i + 1,
      urn: `extension:io.substrait:functions_${catalogue}`,
    })),
    extensions: FUNCTIONS.map(([name], i) => ({
      extensionFunction: { extensionUrnReference: i + 1, functionAnchor: i + 1, name },
    })),
    relations: [{ root: { input, names } }],
  };
}

export function anchorOf(name: string): number {
  return FUNCTIONS.findIndex(([signature]) => signature.startsWith(`${name}:`)) + 1;
}

export function schema(columns: Record<string, Message>): Message {
  const struct = { types: Object.values(columns), nullability: 'NULLABILITY_REQUIRED' };
  return { names: Object.keys(columns), struct };
}

export function read(table: string, columns: Record<string, Message>): Message {
  return { read: { namedTable: { names: [table] }, baseSchema: schema(columns) } };
}

export function column(field: number): Message {
  return { selection: { directReference: { structField: { field } }, rootReference: {} } };
}

export function scalar(name: string, outputType: Message, ...args: Message[]): Message {
  const call = { functionReference: anchorOf(name), outputType, arguments: args.map((value) => ({ value })) };
  return { scalarFunction: call };
}

/** Just these expressions, over an input of one column. */
export function project(input: Message, ...expressions: Message[]): Message {
  return { project: { input, expressions, common: { emit: { outputMapping: expressions.map((_, i) => i + 1) } } } };
}

export const READ_NUMBERS = read('numbers', { n: I32 });

/** All of the table `numbers`. */
export const NUMBERS = plan(READ_NUMBERS, ['n']);

const BOUND = { dynamicParameter: { parameterReference: 1, type: I32 } };

/** The numbers above parameter 1. */
export const ABOVE = plan({ filter: { input: READ_NUMBERS, condition: scalar('gt', BOOL, column(0), BOUND) } }, ['n']);

/** 12 divided by each number. */
export const QUOTIENTS = plan(project(READ_NUMBERS, scalar('divide', I32, { literal: { i32: 12 } }, column(0))), [
  'quotient',
]);

/** The current time zone and date, for each number. */
export const CONTEXT: Message = {
  ...plan(
    project(
      READ_NUMBERS,
      { executionContextVariable: { currentTimezone: { nullability: 'NULLABILITY_REQUIRED' } } },
      { executionContextVariable: { currentDate: { nullability: 'NULLABILITY_REQUIRED' } } },
    ),
    ['zone', 'today'],
  ),
  executionBehavior: { variableEvalMode: 'VARIABLE_EVALUATION_MODE_PER_PLAN' },
};

/** `QUOTIENTS` with extensions that are not declared, which only strict mode refuses. */
export const DEPARTING: Message = { ...QUOTIENTS, extensionUrns: [] };

/** The first root gives the numbers, and the second their quotients. */
export const TWO_ROOTS: Message = { ...NUMBERS, relations: [NUMBERS.relations, QUOTIENTS.relations].flat() };

/** The column `row` of a Parquet file. */
export function localFiles(uriFile: string): Message {
  return plan({ read: { baseSchema: schema({ row: I32 }), localFiles: { items: [{ uriFile, parquet: {} }] } } }, [
    'row',
  ]);
}
