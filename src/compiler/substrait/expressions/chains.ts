import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { Steps } from '../../../ir/steps.js';
import type { Pace } from '../../bind/pace.js';
import type { Dialect } from '../dialect/dialect.js';
import { argumentsOf, type CallMessage, type Placed } from '../dialect/old-fields.js';

type Argument = Placed<proto.FunctionArgument['argType']>;

/** Deeper operands get a short place, or the places of a chain would grow with the square of its length. */
const LINKS_IN_A_PLACE = 8;

/** A call's arguments, each with the place of its value. */
export function placedArguments(message: CallMessage, place: string, dialect: Dialect): Argument[] {
  const wrapped = message.arguments.length > 0;
  return argumentsOf(message, place, dialect).map(([argument, at]) => [
    argument,
    wrapped && argument.case === 'value' ? `${at}.value` : at,
  ]);
}

/** The operands of an AND or OR that is written as calls inside calls, in order. It takes no stack. */
export function* chainOperands(head: CallMessage, place: string, dialect: Dialect, pace: Pace): Steps<Argument[]> {
  const operands: Argument[] = [];
  const pending: { argument: Argument; links: number }[] = [];
  const open = (message: CallMessage, at: string, links: number): void => {
    for (const argument of placedArguments(message, at, dialect).reverse()) pending.push({ argument, links });
  };
  open(head, place, 1);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [argument, at] = next.argument;
    const link = linkOf(argument, head);
    if (link) open(link, `${at}.scalarFunction`, next.links + 1);
    else operands.push([argument, next.links > LINKS_IN_A_PLACE ? `${place}.(operand ${operands.length})` : at]);
    if (pace.isDue()) yield;
  }
  return operands;
}

/** A call that says nothing that the head does not. */
function linkOf(argument: Argument[0], head: CallMessage): CallMessage | undefined {
  if (argument.case !== 'value' || argument.value.rexType.case !== 'scalarFunction') return undefined;
  const call = argument.value.rexType.value;
  const alike =
    call.functionReference === head.functionReference && call.outputType?.kind.case === head.outputType?.kind.case;
  return alike && call.options.length === 0 ? call : undefined;
}
