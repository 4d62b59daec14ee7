import type { ColumnRef, Expression } from '../../../ir/expressions.js';
import { forEachSteps } from '../../../ir/list-steps.js';
import type { JoinKey, Relation } from '../../../ir/relations.js';
import { canFail, columnsRead } from '../../../ir/walk-expression.js';
import { call } from '../../../kernels/calls.js';
import { idsOf } from '../plan/columns.js';
import { asEquality, withoutRepeats } from '../plan/predicates.js';
import type { Rewriting } from '../plan/rewriting.js';
import { sinkPredicates } from '../plan/sink-predicates.js';
import { weaken } from '../plan/weaken.js';
import type { Attachment, JoinRegion } from './join-region.js';
import { guarded, hashable, type SplitCondition, splitKeys } from './split-keys.js';

/** A set of a region's inputs, one bit for each. */
export type InputSet = bigint;

export interface GraphInput {
  /** With the predicates that read it alone. */
  readonly relation: Relation;
  readonly attachment?: Attachment & SplitCondition & { readonly needs: InputSet };
}

/** A predicate over several inputs, to apply as soon as they are joined. */
export interface Edge {
  readonly predicate: Expression;
  readonly needs: InputSet;
  /** Set for an equality, which is a hash key where a join has its two sides apart. */
  readonly key?: JoinKey & { readonly leftNeeds: InputSet; readonly rightNeeds: InputSet };
}

/** Columns of different inputs that are all equal, by input position. Any two of them can be a key. */
export type EqualColumns = ReadonlyMap<number, ColumnRef>;

export interface JoinGraph {
  readonly inputs: readonly GraphInput[];
  readonly classes: readonly EqualColumns[];
  readonly edges: readonly Edge[];
  /** Predicates that can fail. They come after all the joins, in order, so that each keeps its guards. */
  readonly last: readonly Expression[];
}

export function inputSet(position: number): InputSet {
  return 1n << BigInt(position);
}

export function isSubset(part: InputSet, whole: InputSet): boolean {
  return (part & whole) === part;
}

export function buildGraph(region: JoinRegion): Rewriting<JoinGraph> {
  return new GraphBuilder(region).build();
}

class GraphBuilder {
  private readonly owners = new Map<number, number>();
  private readonly filters: Expression[][];
  private readonly edges: Edge[] = [];
  private readonly equal = new Map<number, ColumnRef[]>();
  /** Sets of inputs that hash keys connect. */
  private linked: InputSet[] = [];

  constructor(private readonly region: JoinRegion) {
    this.filters = region.inputs.map(() => []);
    for (const [position, { relation, attachment }] of region.inputs.entries()) {
      const mark = attachment?.join.mark;
      for (const { id } of mark ? [mark] : relation.columns) this.owners.set(id, position);
    }
  }

  *build(): Rewriting<JoinGraph> {
    const predicates = yield* withoutRepeats(this.region.predicates);
    yield* forEachSteps(predicates, (predicate) => canFail(predicate) || this.add(predicate));

    // A weakening pays only if it spares some join work. A join with no condition at all does none per row.
    const costly = this.region.inputs.reduce(
      (set, { attachment }, i) => (attachment?.predicates.length === 0 ? set : set | inputSet(i)),
      0n,
    );
    const unattached = this.region.inputs.every(({ attachment }) => !attachment);
    const last = predicates.filter((predicate, i) => {
      if (!canFail(predicate) || this.addFallibleKey(predicate, i === 0 && unattached)) return false;
      if (!isSubset(costly, this.needsOf(predicate))) this.add(weaken(predicate));
      return true;
    });

    const classes = [...new Set(this.equal.values())].map((members) => this.byInput(members));
    const inputs: GraphInput[] = [];
    for (const [position, { relation, attachment }] of this.region.inputs.entries()) {
      if (!attachment) {
        inputs.push({ relation: yield sinkPredicates(relation, this.filters[position]) });
        continue;
      }
      const own = idsOf(relation.columns);
      const split = splitKeys(attachment.join.type, attachment.predicates, { has: (id) => !own.has(id) });
      const read = attachment.predicates.reduce((set, predicate) => set | this.needsOf(predicate), 0n);
      const needs = read & ~inputSet(position) || inputSet(attachment.anchor);
      inputs.push({ relation, attachment: { ...attachment, ...split, needs } });
    }
    const distinct = new Set(yield* withoutRepeats(this.edges.map(({ predicate }) => predicate)));
    return { inputs, classes, edges: this.edges.filter(({ predicate }) => distinct.has(predicate)), last };
  }

  private add(predicate: Expression): void {
    const positions = new Set([...columnsRead(predicate)].map((id) => this.owners.get(id)!));
    const [first = 0] = positions;
    const plain = [...positions].every((position) => !this.region.inputs[position].attachment);
    if (plain && positions.size <= 1) {
      this.filters[first].push(predicate);
      return;
    }
    const key = this.keyOf(predicate);
    if (key) this.link(key.leftNeeds | key.rightNeeds);
    if (plain && key?.nulls === 'differ' && key.left.kind === 'column' && key.right.kind === 'column') {
      this.equate(key.left, key.right);
    } else {
      this.edges.push({ predicate, needs: this.needsOf(predicate), key });
    }
  }

  /** Without it as a key, `a.x + 1 = b.y` would be tested on a cross product. */
  private addFallibleKey(predicate: Expression, unguarded: boolean): boolean {
    const key = this.keyOf(predicate);
    if (!key || (!unguarded && key.nulls !== 'differ')) return false;
    const needs = key.leftNeeds | key.rightNeeds;
    if (this.linked.some((set) => isSubset(needs, set))) return false;
    this.link(needs);
    const safe = unguarded ? key : { ...key, ...guarded(key) };
    this.edges.push({ predicate: unguarded ? predicate : call('equal', [safe.left, safe.right]), needs, key: safe });
    return true;
  }

  private keyOf(predicate: Expression): Edge['key'] {
    const equality = asEquality(predicate);
    const key = equality && hashable(equality);
    if (!key) return undefined;
    const [leftNeeds, rightNeeds] = [this.needsOf(key.left), this.needsOf(key.right)];
    return leftNeeds && rightNeeds && !(leftNeeds & rightNeeds) ? { ...key, leftNeeds, rightNeeds } : undefined;
  }

  private needsOf(expression: Expression): InputSet {
    let set = 0n;
    for (const id of columnsRead(expression)) if (this.owners.has(id)) set |= inputSet(this.owners.get(id)!);
    return set;
  }

  private link(inputs: InputSet): void {
    const merged = this.linked.reduce((all, set) => (set & inputs ? all | set : all), inputs);
    this.linked = [...this.linked.filter((set) => !(set & inputs)), merged];
  }

  private equate(a: ColumnRef, b: ColumnRef): void {
    const [first, second] = [this.equal.get(a.id) ?? [a], this.equal.get(b.id) ?? [b]];
    if (first === second) return;
    const members = [...first, ...second];
    for (const { id } of members) this.equal.set(id, members);
  }

  /** Keeps one member for each input, and has the input itself equate its others with that one. */
  private byInput(members: readonly ColumnRef[]): EqualColumns {
    const result = new Map<number, ColumnRef>();
    for (const member of members) {
      const position = this.owners.get(member.id)!;
      const other = result.get(position);
      if (other) this.filters[position].push(call('equal', [other, member]));
      else result.set(position, member);
    }
    return result;
  }
}
