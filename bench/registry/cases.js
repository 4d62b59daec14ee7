// Finds the cases of every overload. A file in recipes/ may say how to call one, by its id or its name:
//
//   export const columns = { digits: { type: 'string', sql: 'pick(x, 0, 1000)::VARCHAR' } };
//   export const recipes = {
//     add: '$0 + $1',                                             // DuckDB's SQL for the arguments that are found
//     lpad: [{ args: ['string', constant(30)], sql: "lpad($0, $1, ' ')" }],
//     cast: [{ args: ['digits'], to: 'i64', sql: '$0::BIGINT' }],
//   };
//
// A recipe may also have `options`; `label`, for its line; `build(args)`, for a function that plans do not call by name;
// `groups`, for an aggregate; and `inexact`, where the two answers may differ. An overload without one is called with
// each column that it takes, beside DuckDB's function of the same name.
import { ALL_AGGREGATES, ALL_SCALARS } from '../../dist/kernels/library/library.js';
import { readdirSync } from 'node:fs';
import { aggregateCall, call, cast, columnRef, formatType, literal, newColumn, parseType } from '../../dist/ir.js';
import { COLUMNS, CONSTANTS } from './columns.js';

const MOST_TYPES = 4;
const GROUPS = 1000;

export async function allCases() {
  const folder = new URL('recipes/', import.meta.url);
  const files = await Promise.all(readdirSync(folder).map((name) => import(new URL(name, folder))));
  const columns = Object.assign({}, COLUMNS, ...files.map((file) => file.columns));
  const entries = files.flatMap((file) => Object.entries(file.recipes));
  const recipesOf = (...keys) => entries.filter(([key]) => keys.includes(key)).flatMap(([, recipe]) => recipe);
  const overloads = [...ALL_SCALARS, ...ALL_AGGREGATES];
  const named = overloads.flatMap((overload) => {
    const isAggregate = ALL_AGGREGATES.includes(overload);
    const given = [...recipesOf(overload.id), ...(overload.id === overload.name ? [] : recipesOf(overload.name))];
    const complete = (recipe) => ({
      id: overload.id,
      groups: isAggregate ? GROUPS : undefined,
      build: (args) => (isAggregate ? aggregateCall : call)(overload.name, args, { options: listed(recipe.options) }),
      ...recipe,
    });
    const reaches = (recipe) => functionOf(recipe, columns) === overload;
    const written = given
      .filter((recipe) => recipe.args)
      .map(complete)
      .filter(reaches);
    if (written.length > 0) return written;
    const sql = given.find((recipe) => typeof recipe === 'string');
    const found = guesses(overload, sql).map(complete).filter(reaches).slice(0, MOST_TYPES);
    return found.length > 0
      ? found
      : [{ id: overload.id, args: [], build: () => fail('no arguments were found: it needs a recipe') }];
  });
  const others = entries
    .filter(([key]) => !overloads.some(({ id, name }) => id === key || name === key))
    .flatMap(([key, recipes]) =>
      recipes.map((recipe) => ({
        id: recipe.to ? `cast:${columns[recipe.args[0]].type} to ${recipe.to}` : key,
        build: (args) => (recipe.to ? cast(args[0], parseType(recipe.to)) : call(key, args)),
        ...recipe,
      })),
    );
  return [...named, ...others].flatMap((recipe) => variantsOf(recipe, columns));
}

/** For each kind of column, the call that has it wherever it is taken. */
function guesses({ name, takes, optional = 0, variadic, options = {}, required = [] }, sql) {
  const candidates = [...Object.keys(COLUMNS), ...CONSTANTS];
  const fits = (parameter, arg) => {
    const type = parseType(COLUMNS[arg]?.type ?? arg.type);
    const admitted = parameter.admit(type);
    return admitted && formatType(admitted) === formatType(type);
  };
  const parameters = variadic && takes.length === 1 ? [takes[0], takes[0]] : takes.slice(0, takes.length - optional);
  const lists = candidates.map((wanted) =>
    parameters.map((each) => [wanted, ...candidates].find((arg) => fits(each, arg))),
  );
  const distinct = new Map(lists.filter((args) => args.every(Boolean)).map((args) => [args.map(nameOf).join(), args]));
  return [...distinct.values()].map((args) => ({
    args,
    options: Object.fromEntries(required.map((option) => [option, options[option][0]])),
    sql: sql ?? `${name}(${args.map((_, i) => `$${i}`).join(', ')})`,
  }));
}

function functionOf({ args, build }, columns) {
  const operand = (arg) =>
    columns[arg]
      ? columnRef(newColumn(arg, { ...parseType(columns[arg].type), nullable: true }))
      : literal(arg.value, parseType(arg.type));
  try {
    return build(args.map(operand)).fn;
  } catch {
    return undefined;
  }
}

function variantsOf(recipe, known) {
  const columns = recipe.args.map((arg) => known[arg]);
  const options = Object.values(recipe.options ?? {});
  const head = `${recipe.id}(${[...recipe.args.map(nameOf), ...options].join(', ')})${recipe.label ? ` ${recipe.label}` : ''}`;
  const scripts = columns.some((column) => column?.hasScripts) ? [true, false] : [true];
  return scripts.flatMap((isAscii) =>
    [false, true].map((hasNulls) => ({
      ...recipe,
      ...{ columns, isAscii, hasNulls },
      title: `${head}${isAscii ? '' : ', not ASCII'}${hasNulls ? ', nulls' : ''}`,
      table: JSON.stringify([columns.filter(Boolean), isAscii, hasNulls, recipe.groups]),
    })),
  );
}

function nameOf(arg) {
  return arg.sql ?? arg;
}

function listed(options = {}) {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, [value]]));
}

function fail(reason) {
  throw new Error(reason);
}
