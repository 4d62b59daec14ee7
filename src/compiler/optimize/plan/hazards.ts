import type { Expression } from '../../../ir/expressions.js';
import type { AggregateCall, Relation } from '../../../ir/relations.js';
import { isExact, isNumeric, isText, powerOfTen, rangeOf, scaleOf } from '../../../ir/types.js';
import { canFail } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../../ir/walk-relation.js';
import type { WindowCall } from '../../../ir/windows.js';
import { isUnique } from './is-unique.js';
import { argumentsOf } from './predicates.js';

/** Aggregates whose result is a count or one of their arguments. */
const BOUNDED_AGGREGATES: ReadonlySet<string> = new Set(['count', 'min', 'max', 'any_value', 'first', 'last']);

/** A total is taken to be safe if it has room for this many of the largest argument. */
const SAFE_ROW_COUNT = 1n << 32n;

/** Whether evaluating a subquery-free relation can raise an error that a guard should hold back. */
export function relationCanFail(relation: Relation): boolean {
  return nodeCanFail(relation) || inputsOf(relation).some(relationCanFail);
}

/** The same for one node, without its inputs. Failing to convert a stored column counts as bad data instead. */
export function nodeCanFail(relation: Relation): boolean {
  if (convertsStoredColumns(relation)) return false;
  if (relation.kind === 'join' && relation.type === 'single' && !isUnique(relation.right)) return true;
  if (relation.kind === 'aggregate' && relation.measures.some(({ call }) => canOverflow(call))) return true;
  if (relation.kind === 'window' && relation.calls.some(({ call }) => windowCanFail(call))) return true;
  return expressionsOf(relation).some(canFail);
}

/** Whether it is the projection that gives a table's columns their declared types. */
export function convertsStoredColumns(relation: Relation): boolean {
  return (
    relation.kind === 'project' &&
    relation.input.kind === 'scan' &&
    relation.assignments.every(({ expression }) => expression.kind === 'column' || isConversion(expression))
  );
}

/** A cast of a column within one family of types, as opposed to one that parses or formats. */
function isConversion(expression: Expression): boolean {
  const input = argumentsOf('cast', expression)?.[0];
  if (input?.kind !== 'column') return false;
  const [from, to] = [input.type, expression.type];
  return from.kind === to.kind || (isNumeric(from) && isNumeric(to)) || (isText(from) && isText(to));
}

function windowCanFail({ fn, args, type, frame }: WindowCall): boolean {
  if (frame.lower.offset || frame.upper.offset) return true;
  return typeof fn === 'string' ? fn === 'ntile' || fn === 'nth_value' : canOverflow({ fn, args, type });
}

function canOverflow({ fn, args, type }: Pick<AggregateCall, 'fn' | 'args' | 'type'>): boolean {
  if (!isExact(type) || BOUNDED_AGGREGATES.has(fn.name) || args.length === 0) return false;
  const [{ type: argument }] = args;
  if (!isExact(argument) || !['sum', 'sum0', 'avg'].includes(fn.name)) return true;
  const [from, to] = [rangeOf(argument)!, rangeOf(type)!];
  const rows = fn.name === 'avg' ? 1n : SAFE_ROW_COUNT;
  const [up, down] = [rows * powerOfTen(scaleOf(type)), powerOfTen(scaleOf(argument))];
  return from.max * up > to.max * down || from.min * up < to.min * down;
}
