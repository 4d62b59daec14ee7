import type { Relation } from '../ir/relations.js';
import { inputsOf } from '../ir/walk-relation.js';
import { compute, type Environment, scopeOf, sharing } from './interpret.js';
import { refuseTooMany, type Tuple } from './scope.js';

/** Gives a promise when the work should wait, and throws to stop it. */
export type Pause = () => Promise<void> | undefined;

/**
 * Gives what `interpret` gives. Outside subqueries it offers a pause after each relation, and after each row of a
 * filter, a projection or a join, where nearly all the time goes.
 */
export async function interpretWithPauses(
  relation: Relation,
  environment: Environment,
  pause: Pause,
): Promise<readonly Tuple[]> {
  const given = new Map<Relation, readonly Tuple[]>();
  const inputs = inputsOf(relation).slice(0, relation.kind === 'join' && relation.lateral ? 1 : undefined);
  for (const input of inputs) {
    const isBody = relation.kind === 'with' && given.size === 1;
    const around = isBody ? sharing(relation, given.get(relation.definition)!, environment) : environment;
    given.set(input, await interpretWithPauses(input, around, pause));
  }
  const own = { ...environment, given };
  const rows = goesRowByRow(relation) ? await rowByRow(relation, own, pause) : compute(relation, own);
  environment.observe?.(relation, rows, scopeOf(own));
  await pause();
  return rows;
}

function goesRowByRow(relation: Relation): boolean {
  return relation.kind === 'join'
    ? relation.type !== 'full'
    : relation.kind === 'filter' || relation.kind === 'project' || relation.kind === 'unnest';
}

async function rowByRow(relation: Relation, environment: Environment, pause: Pause): Promise<readonly Tuple[]> {
  const [first] = inputsOf(relation);
  const given = new Map(environment.given);
  const narrowed = { ...environment, given };
  const output: Tuple[] = [];
  for (const row of environment.given!.get(first)!) {
    given.set(first, [row]);
    for (const made of compute(relation, narrowed)) output.push(made);
    refuseTooMany(output.length, relation.columns.length);
    const waiting = pause();
    if (waiting) await waiting;
  }
  return output;
}
