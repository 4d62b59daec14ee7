import { endsStep } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import type { JoinPlan, JoinPlanner } from './join-planner.js';

const MOST_EXHAUSTIVE_INPUTS = 12;

/** Bounds the search where nearly any two inputs can be joined, as when all share one key. */
const MOST_EXHAUSTIVE_JOINS = 30_000;

/** The cheapest bushy plan without needless cross products, or a greedy one for a large graph. */
export function* searchJoinOrder(planner: JoinPlanner): Steps<JoinPlan> {
  const parts = planner.leaves.length <= MOST_EXHAUSTIVE_INPUTS ? yield* searchExhaustively(planner) : undefined;
  return yield* joinGreedily(planner, parts ?? planner.leaves);
}

/** Dynamic programming over subsets. Gives the best plan for each connected part of the graph. */
function* searchExhaustively(planner: JoinPlanner): Steps<JoinPlan[] | undefined> {
  const everything = (1 << planner.leaves.length) - 1;
  const best = new Array<JoinPlan | undefined>(everything + 1).fill(undefined);
  for (const [position, leaf] of planner.leaves.entries()) best[1 << position] = leaf;
  let joins = 0;
  for (let set = 1; set <= everything; set++) {
    // The lowest input stays on one side, so that each split is tried once.
    const others = set & (set - 1);
    for (let part = others; part > 0; part = (part - 1) & others) {
      const a = best[set ^ part];
      const b = a && best[part];
      if (!b) continue;
      const known = best[set];
      if (known && a.cost + b.cost >= known.cost) continue;
      const plan = planner.combine(a, b);
      if (!plan) continue;
      if (++joins > MOST_EXHAUSTIVE_JOINS) return undefined;
      if (!known || plan.cost < known.cost) best[set] = plan;
    }
    if (endsStep(set)) yield;
  }
  const parts: JoinPlan[] = [];
  for (let set = everything, left = everything; left !== 0; set--) {
    const plan = best[set];
    if (!plan || (set & left) !== set) continue;
    parts.push(plan);
    left ^= set;
  }
  return parts;
}

/** Again and again takes the join with the smallest result, and a cross product only when there is no other. */
function* joinGreedily(planner: JoinPlanner, start: readonly JoinPlan[]): Steps<JoinPlan> {
  let parts: JoinPlan[] = [];
  let candidates: JoinPlan[] = [];
  const add = (plan: JoinPlan): void => {
    const apart = ({ inputs }: JoinPlan): boolean => !(inputs & plan.inputs);
    parts = parts.filter(apart);
    candidates = candidates.filter(apart);
    for (const part of parts) {
      const joined = planner.combine(part, plan);
      if (joined) candidates.push(joined);
    }
    parts.push(plan);
  };
  for (const plan of start) {
    add(plan);
    yield;
  }
  while (parts.length > 1) {
    yield;
    if (candidates.length > 0) {
      add(candidates.reduce((a, b) => (b.rows < a.rows || (b.rows === a.rows && b.cost < a.cost) ? b : a)));
    } else {
      const [a, b] = parts.filter((part) => !planner.isAttachment(part)).sort((x, y) => x.rows - y.rows);
      add(planner.combine(a, b, true)!);
    }
  }
  return parts[0];
}
