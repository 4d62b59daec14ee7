import { MillraceError } from '../ir/errors.js';
import { conditional, type Expression, literal, logical, TRUE } from '../ir/expressions.js';
import type { AggregateCall, SortKey } from '../ir/relations.js';
import { type DataType, formatType, isNumeric, isText, sameType } from '../ir/types.js';
import { isInstant } from '../values/common-type.js';
import { AGGREGATE_OVERLOADS, aggregatesNamed, RARE_NAMES } from './aggregate-registry.js';
import { cast, commonType } from './coerce.js';
import { withColumnZone } from './column-zone.js';
import { type CallDetails, resolveOptions, resolveOverload, wrongArguments } from './resolve.js';
import { SCALAR_OVERLOADS, scalarsNamed } from './scalar-registry.js';
import { knownNotNull } from './scalar/not-null.js';

export type { CallDetails };

export interface AggregateDetails extends CallDetails {
  readonly distinct?: boolean;
  readonly filter?: Expression;
  readonly sorts?: readonly SortKey[];
}

/** Chooses the overload by argument types and inserts the casts that it needs. */
export function call(name: string, given: readonly Expression[], details: CallDetails = {}): Expression {
  const { place } = details;
  const own = details.functions?.scalarsFor(name, typesOf(given)) ?? [];
  const args = own.length > 0 ? given : withColumnZone(name, given);
  const form = SPECIAL_FORMS.get(name);
  if (form && own.length === 0) {
    resolveOptions({ name }, details);
    return asDeclared(name, form(args, place), details);
  }
  const overloads = own.length > 0 ? own : scalarsNamed(name);
  if (overloads.length === 0) throw new MillraceError('unsupported', 'unknown function', { found: name, place });
  const mirrorsNull = args.some(({ type }) => type.nullable);
  const { fn, signature } = resolveOverload(overloads, typesOf(args), details, mirrorsNull);
  const { options, result: type } = signature;
  const operands = castAll(args, signature.args, place);
  return asDeclared(name, { kind: 'call', fn, args: operands, options, type, place }, details);
}

export function aggregateCall(
  name: string,
  args: readonly Expression[],
  details: AggregateDetails = {},
): AggregateCall {
  const { declared, place, distinct = false, filter = TRUE, sorts = [] } = details;
  const own = details.functions?.aggregatesFor(name, typesOf(args)) ?? [];
  const overloads = own.length > 0 ? own : aggregatesNamed(name);
  if (overloads.length === 0) {
    throw new MillraceError('unsupported', 'unknown aggregate function', { found: name, place });
  }
  const { fn, signature } = resolveOverload(overloads, typesOf(args), details, true);
  const { options, result: type } = signature;
  if (declared && !satisfies(type, declared)) throw wrongDeclaration(name, type, declared, place);
  return { fn, args: castAll(args, signature.args, place), options, type, distinct, filter, sorts, place };
}

export function isScalarFunction(name: string): boolean {
  return SPECIAL_FORMS.has(name) || scalarsNamed(name).length > 0;
}

export function isAggregateFunction(name: string): boolean {
  return RARE_NAMES.has(name) || aggregatesNamed(name).length > 0;
}

/** Whether it is there without the library, so that the answer does not depend on what has been loaded. */
export function isCoreFunction(name: string): boolean {
  const [scalar, aggregate] = [scalarsNamed(name).at(0), aggregatesNamed(name).at(0)];
  return (
    SPECIAL_FORMS.has(name) ||
    RARE_NAMES.has(name) ||
    SCALAR_OVERLOADS.includes(scalar!) ||
    AGGREGATE_OVERLOADS.includes(aggregate!)
  );
}

type SpecialForm = (args: readonly Expression[], place: string | undefined) => Expression;

/** Functions that become control flow, so that an argument is evaluated only where it is needed. */
export const SPECIAL_FORMS: ReadonlyMap<string, SpecialForm> = new Map([
  ['and', connective('and')],
  ['or', connective('or')],
  ['coalesce', coalesce],
  ['nullif', nullif],
]);

function connective(kind: 'and' | 'or'): SpecialForm {
  return (args, place) => {
    if (args.some(({ type }) => type.kind !== 'bool')) throw wrongArguments(kind, typesOf(args), '(bool, ...)', place);
    return logical(kind, args);
  };
}

function coalesce(args: readonly Expression[], place: string | undefined): Expression {
  const type = commonType(typesOf(args));
  if (!type) throw wrongArguments('coalesce', typesOf(args), 'one or more values with a common type', place);
  // No argument after a required one is reached, and the result is then required too.
  const required = args.findIndex(({ type }) => !type.nullable);
  const branches = args.slice(0, required).map((arg) => {
    const value = cast(arg, type, place);
    return { when: call('is_not_null', [arg]), then: required < 0 ? value : knownNotNull(value) };
  });
  return conditional(branches, cast(args.at(required)!, type, place));
}

function nullif(args: readonly Expression[], place: string | undefined): Expression {
  if (args.length !== 2 || !commonType(typesOf(args))) {
    throw wrongArguments('nullif', typesOf(args), 'two values with a common type', place);
  }
  return conditional([{ when: call('equal', args, { place }), then: literal(null, args[0].type) }], args[0]);
}

function asDeclared(name: string, result: Expression, { declared, place }: CallDetails): Expression {
  const { type } = result;
  if (!declared || satisfies(type, declared)) return result;
  if ([isNumeric, isInstant].some((is) => is(type) && is(declared)) || type.kind === declared.kind) {
    return cast(result, declared, place);
  }
  throw wrongDeclaration(name, type, declared, place);
}

/** A predicate is boolean whatever is declared: some producers state its operand's type. */
function satisfies(type: DataType, declared: DataType): boolean {
  return type.kind === 'bool' || sameType(type, declared) || (isText(type) && isText(declared));
}

function wrongDeclaration(name: string, type: DataType, declared: DataType, place?: string): MillraceError {
  const details = { found: formatType(declared), expected: formatType(type), place };
  return new MillraceError('invalid_plan', `wrong output type declared for ${name}`, details);
}

function castAll(args: readonly Expression[], types: readonly DataType[], place?: string): Expression[] {
  return args.map((arg, i) => cast(arg, types[i], place));
}

function typesOf(args: readonly Expression[]): DataType[] {
  return args.map(({ type }) => type);
}
