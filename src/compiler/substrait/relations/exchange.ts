import type { ExchangeRel } from '../../../gen/substrait/algebra_pb.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { formatType, isInteger } from '../../../ir/types.js';
import { collectSteps } from '../../bind/pace.js';
import { bindInput, bindValue, handlerFor, type Handlers, type Scope, scopeOf, type Site } from '../context.js';
import { bindFieldReference } from '../expressions/field-reference.js';
import { invalid, unsupported } from '../plan-errors.js';

const CHECKS: Handlers<ExchangeRel['exchangeKind'], [place: string, scope: Scope], Steps<unknown> | undefined> = {
  scatterByFields({ fields }, place, scope) {
    if (fields.length === 0) throw invalid('a scatter has no field', `${place}.fields`, 'none', 'at least one');
    return collectSteps(fields, (field, i) => bindFieldReference(field, `${place}.fields[${i}]`, scope));
  },
  *singleTarget({ expression }, place, scope) {
    const at = `${place}.expression`;
    const { type } = yield* bindValue(expression, at, scope);
    if (!isInteger(type)) throw invalid('a bucket number has the wrong type', at, formatType(type), 'an integer');
  },
  *multiTarget({ expression }, place, scope) {
    const at = `${place}.expression`;
    const { type } = yield* bindValue(expression, at, scope);
    if (type.kind === 'list' && isInteger(type.element)) return;
    throw invalid('bucket numbers have the wrong type', at, formatType(type), 'a list of integers');
  },
  roundRobin: () => undefined,
  broadcast: () => undefined,
};

/** All partitions are on this one node, so every row stays where it is, once. */
export function* bindExchange(rel: ExchangeRel, site: Site): Steps<Relation> {
  const { place } = site;
  const { partitionCount, exchangeKind: kind } = rel;
  const input = yield* bindInput(rel.input, 'input', site);
  if (partitionCount < 0) {
    throw invalid('a number of partitions is negative', `${place}.partitionCount`, `${partitionCount}`, '0 or more');
  }
  for (const [i, { targetType, partitionId }] of rel.targets.entries()) {
    const at = `${place}.targets[${i}]`;
    if (targetType.case) throw unsupported('sending rows to an exchange target', `${at}.${targetType.case}`);
    const stray = partitionId.find((id) => id < 0 || (partitionCount > 0 && id >= partitionCount));
    if (stray !== undefined) throw invalid('no such partition', `${at}.partitionId`, `${stray}`);
  }
  const check = handlerFor(CHECKS, kind, 'exchange', place);
  const steps = check(kind.value, `${place}.${kind.case}`, scopeOf(site, input.columns));
  if (steps) yield* steps;
  return input;
}
