import type { Rel } from '../../gen/substrait/algebra_pb.js';
import type { ReferenceRel, RelCommon } from '../../gen/substrait/common_pb.js';
import type { Plan, PlanRel } from '../../gen/substrait/plan_pb.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import type { Relation } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import { bindInput, type Site } from './context.js';
import { readsOuterRow } from './outer-row.js';
import { invalid } from './plan-errors.js';
import { Subtrees } from './subtrees.js';

/** Copies can double at each link of a chain of references. */
const MOST_COPIES = 1000;

export function bindReference({ subtreeOrdinal }: ReferenceRel, site: Site): Steps<Relation> {
  const { trees } = site.context;
  if (trees === undefined) throw invalid('a reference outside a plan has no target', site.place);
  return trees.refer(subtreeOrdinal, site);
}

/** Makes a bound relation into one that runs as a query of its own. */
export function* standAlone(relation: Relation, { context }: Site): Steps<Relation> {
  return context.trees ? yield* context.trees.resolve(relation) : relation;
}

/** The relation trees of one plan, which may refer to each other. */
export class Trees {
  private readonly subtrees: Subtrees;
  /** For each tree that has been bound, a way to read it again. */
  private readonly readers = new Map<number, (site: Site) => Steps<Relation>>();
  private readonly open: number[] = [];
  private copies = 0;

  constructor(
    readonly plan: Plan,
    ids: ColumnIds,
  ) {
    this.subtrees = new Subtrees(ids);
  }

  /** Binds one tree. The references in it are placeholders until `resolve`. */
  *bind(ordinal: number, { context, outer }: Pick<Site, 'context' | 'outer'>): Steps<Relation> {
    const isRoot = this.plan.relations[ordinal].relType.case === 'root';
    const place = `relations[${ordinal}]${isRoot ? '.root' : ''}`;
    this.open.push(ordinal);
    const relation = yield* bindInput(topOf(this.plan.relations[ordinal]), isRoot ? 'input' : 'rel', {
      context,
      place,
      outer,
    });
    this.open.pop();
    return relation;
  }

  *refer(ordinal: number, site: Site): Steps<Relation> {
    const place = `${site.place}.subtreeOrdinal`;
    if (ordinal < 0 || ordinal >= this.plan.relations.length) {
      throw invalid('a reference has no target', place, `${ordinal}`, `0 to ${this.plan.relations.length - 1}`);
    }
    if (this.open.includes(ordinal)) {
      const cycle = [...this.open.slice(this.open.indexOf(ordinal)), ordinal];
      throw invalid('references form a cycle', place, cycle.map((i) => `relations[${i}]`).join(' to '));
    }
    const relation = yield* this.readers.get(ordinal)?.(site) ?? this.firstReading(ordinal, site);
    const top = topOf(this.plan.relations[ordinal])?.relType.value as { common?: RelCommon };
    if (top.common?.relAnchor !== undefined) site.context.anchored.set(top.common.relAnchor, relation.columns);
    return relation;
  }

  resolve(root: Relation): Steps<Relation> {
    return this.subtrees.resolve(root);
  }

  private *firstReading(ordinal: number, site: Site): Steps<Relation> {
    const relation = yield* this.bind(ordinal, site);
    if (readsOuterRow(relation, site)) {
      this.readers.set(ordinal, (other) => this.copy(ordinal, other));
      return relation;
    }
    const read = this.subtrees.add(relation, () => this.copy(ordinal, { context: site.context }));
    this.readers.set(ordinal, () => wait(read()));
    return read();
  }

  private copy(ordinal: number, site: Pick<Site, 'context' | 'outer'>): Steps<Relation> {
    if (++this.copies <= MOST_COPIES) return this.bind(ordinal, site);
    const reason = `references whose row order or outer row matters need more than ${MOST_COPIES} copies of subtrees`;
    throw new MillraceError('limit', reason, { place: `relations[${ordinal}]` });
  }
}

function topOf({ relType }: PlanRel): Rel | undefined {
  return relType.case === 'root' ? relType.value.input : relType.value;
}
