import { and, type ColumnRef } from '../../../ir/expressions.js';
import { join, type JoinKey, type Relation } from '../../../ir/relations.js';
import { clampRows, type ColumnEstimate, type Estimate, estimateValues } from '../cost/estimate.js';
import type { Estimator, Matching } from '../cost/estimator.js';
import {
  chooseBuild,
  equated,
  type JoinInput,
  joinRows,
  type KeyEstimate,
  keySelectivity,
  payloadOf,
} from '../cost/join-model.js';
import { Selectivity } from '../cost/selectivity.js';
import { allOf, applyPredicates } from '../plan/predicates.js';
import { type Edge, type GraphInput, type InputSet, inputSet, isSubset, type JoinGraph } from './join-graph.js';

/** One way to join some of a graph's inputs. */
export interface JoinPlan extends JoinInput {
  readonly inputs: InputSet;
  readonly cost: number;
  /** For each class of equal columns, their values here; nothing if none of them is among the inputs. */
  readonly classes: readonly (ColumnEstimate | undefined)[];
  /** The position of the only input, or the last join. */
  readonly top: number | JoinStep;
}

interface JoinStep {
  readonly left: JoinPlan;
  readonly right: JoinPlan;
  readonly build: 'left' | 'right';
}

/** Prices joins of the parts of one graph, and turns the chosen plan into relations. */
export class JoinPlanner {
  readonly leaves: readonly JoinPlan[];
  private readonly edges: readonly (Edge & { readonly selectivity: number })[];
  private readonly matchings: readonly (Matching | undefined)[];

  /** The graph's inputs must have been planned themselves. */
  constructor(
    private readonly graph: JoinGraph,
    estimator: Estimator,
  ) {
    const estimates = graph.inputs.map(({ relation }) => estimator.estimate(relation));
    const columns = new Map<number, ColumnEstimate>();
    for (const estimate of estimates) estimate.columns.forEach((column, id) => columns.set(id, column));
    const all: Estimate = { ...estimates[0], rows: Math.max(...estimates.map(({ rows }) => rows)), columns };
    this.leaves = estimates.map((estimate, position) => ({
      inputs: inputSet(position),
      rows: estimate.rows,
      unbounded: estimate.unbounded,
      payload: payloadOf(graph.inputs[position].relation.columns),
      cost: 0,
      classes: graph.classes.map((members) => {
        const member = members.get(position);
        return member && estimateValues(member, estimate.columns, estimate.rows);
      }),
      top: position,
    }));
    this.edges = graph.edges.map((edge) => ({
      ...edge,
      selectivity: edge.key
        ? estimator.matching(all, all, [edge.key], []).selectivity
        : new Selectivity(columns, all.rows).of(edge.predicate),
    }));
    this.matchings = graph.inputs.map(
      ({ attachment }, i) => attachment && estimator.matching(all, estimates[i], attachment.keys, attachment.rest),
    );
  }

  /** Whether the plan is a lone input that can only be the right side of its own join. */
  isAttachment(plan: JoinPlan): boolean {
    return this.attachmentOf(plan) !== undefined;
  }

  /** The cheapest join of two disjoint plans. Nothing if it is not allowed, or is a cross product and not `forced`. */
  combine(a: JoinPlan, b: JoinPlan, forced = false): JoinPlan | undefined {
    if (this.isAttachment(b)) return this.attach(a, b);
    if (this.isAttachment(a)) return this.attach(b, a);
    const keys: KeyEstimate[] = [];
    for (let i = 0; i < a.classes.length; i++) {
      const left = a.classes[i];
      const right = b.classes[i];
      if (left && right) keys.push([left, right]);
    }
    const edges = this.edgesBetween(a, b);
    if (keys.length + edges.length === 0 && !forced) return undefined;

    let pairs = a.rows * b.rows * keySelectivity(keys);
    let residual = 1;
    let keyed = keys.length > 0;
    for (const edge of edges) {
      if (keyBetween(edge, a, b)) [keyed, pairs] = [true, pairs * edge.selectivity];
      else residual *= edge.selectivity;
    }
    const { build, cost } = chooseBuild('inner', a, b, keyed ? pairs : undefined);
    return {
      inputs: a.inputs | b.inputs,
      rows: clampRows(pairs * residual),
      unbounded: a.unbounded || b.unbounded,
      payload: a.payload + b.payload,
      cost: a.cost + b.cost + cost,
      classes: a.classes.map((left, i) =>
        left && b.classes[i] ? equated([left, b.classes[i]]) : (left ?? b.classes[i]),
      ),
      top: build === 'right' ? { left: a, right: b, build } : { left: b, right: a, build: 'right' },
    };
  }

  toRelation({ top }: JoinPlan): Relation {
    if (typeof top === 'number') return this.graph.inputs[top].relation;
    const [left, right] = [this.toRelation(top.left), this.toRelation(top.right)];
    const edges = this.edgesBetween(top.left, top.right);
    const attachment = this.attachmentOf(top.right);
    if (attachment) {
      const { keys, rest, join: original } = attachment;
      const joined = join(original.type, left, right, {
        keys,
        condition: and(rest),
        build: top.build,
        mark: original.mark,
      });
      return applyPredicates(
        joined,
        edges.map(({ predicate }) => predicate),
      );
    }
    const keys: JoinKey[] = [];
    for (const i of this.graph.classes.keys()) {
      if (!top.left.classes[i] || !top.right.classes[i]) continue;
      keys.push({ left: this.memberIn(top.left, i), right: this.memberIn(top.right, i), nulls: 'differ' });
    }
    const rest = edges.filter((edge) => {
      const key = keyBetween(edge, top.left, top.right);
      if (key) keys.push(key);
      return !key;
    });
    return join('inner', left, right, { keys, condition: allOf(rest.map(({ predicate }) => predicate)) });
  }

  private attach(left: JoinPlan, right: JoinPlan): JoinPlan | undefined {
    const { needs, keys, join: original } = this.attachmentOf(right)!;
    if (this.isAttachment(left) || !isSubset(needs, left.inputs)) return undefined;
    const { type } = original;
    const matching = this.matchings[right.top as number]!;
    const pairs = keys.length > 0 ? left.rows * right.rows * matching.keySelectivity : undefined;
    const { build, cost } = chooseBuild(type, left, right, pairs);
    const rows = joinRows(type, left.rows, right.rows, matching.selectivity, matching.matched);
    return {
      inputs: left.inputs | right.inputs,
      rows: clampRows(this.edgesBetween(left, right).reduce((kept, edge) => kept * edge.selectivity, rows)),
      unbounded: left.unbounded || (type === 'left' && right.unbounded),
      payload: left.payload + (type === 'left' ? right.payload : 0),
      cost: left.cost + right.cost + cost,
      classes: left.classes,
      top: { left, right, build },
    };
  }

  private attachmentOf({ top }: JoinPlan): GraphInput['attachment'] {
    return typeof top === 'number' ? this.graph.inputs[top].attachment : undefined;
  }

  /** The edges that this join is the first to be able to apply. */
  private edgesBetween(a: JoinPlan, b: JoinPlan): JoinPlanner['edges'] {
    if (this.edges.length === 0) return this.edges;
    const both = a.inputs | b.inputs;
    const appliedIn = (plan: JoinPlan, { needs }: Edge): boolean =>
      typeof plan.top !== 'number' && isSubset(needs, plan.inputs);
    return this.edges.filter((edge) => isSubset(edge.needs, both) && !appliedIn(a, edge) && !appliedIn(b, edge));
  }

  /** Prefers the streamed side, whose columns need not be stored in a hash table. */
  private memberIn({ top }: JoinPlan, index: number): ColumnRef {
    if (typeof top === 'number') return this.graph.classes[index].get(top)!;
    return this.memberIn(top.left.classes[index] ? top.left : top.right, index);
  }
}

function keyBetween({ key }: Edge, a: JoinPlan, b: JoinPlan): JoinKey | undefined {
  if (!key) return undefined;
  const { left, right, nulls, leftNeeds, rightNeeds } = key;
  if (isSubset(leftNeeds, a.inputs) && isSubset(rightNeeds, b.inputs)) return { left, right, nulls };
  if (isSubset(leftNeeds, b.inputs) && isSubset(rightNeeds, a.inputs)) return { left: right, right: left, nulls };
  return undefined;
}
