import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef, type Expression } from '../../ir/expressions.js';
import { project, type Relation, reuse, type Reuse, values, withShared } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { childrenOf, hasSubquery, mapChildren } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf, mapExpressions, mapInputs } from '../../ir/walk-relation.js';
import { idsOf } from '../optimize/plan/columns.js';
import { relationCanFail } from '../optimize/plan/hazards.js';
import { isOrdered, observesInput } from '../optimize/plan/row-order.js';
import { mapSubquery } from '../optimize/plan/subqueries.js';

interface Subtree {
  readonly relation: Relation;
  /** The same computation under new column ids. */
  readonly copy: () => Steps<Relation>;
  readonly ordered: boolean;
  readonly canFail: boolean;
}

/** A part of a query that runs as a whole or not at all: the root, a subquery, or the right of a lateral join. */
interface Region {
  readonly parent?: Region;
  /** Each may read those after it. */
  readonly shared: { readonly id: number; readonly definition: Relation }[];
}

interface Reader {
  readonly placeholder: Reuse;
  /** Whether the order of its rows can show in the result. */
  readonly observed: boolean;
  readonly region: Region;
}

/** Relations with several readers. They are read through placeholders until it is known which readers can share rows. */
export class Subtrees {
  /** By the id of their placeholders. Each reads only earlier ones. */
  private readonly known = new Map<number, Subtree>();

  /** They number the shared relations too, which must be unique among all the plans that a statement combines. */
  constructor(private readonly ids: ColumnIds) {}

  /** Gives a function that makes placeholders. */
  add(relation: Relation, copy: () => Steps<Relation>): () => Relation {
    let readsFailing = false;
    const standIn = (node: Relation): Relation => {
      const subtree = node.kind === 'reuse' ? this.known.get(node.id) : undefined;
      readsFailing ||= subtree?.canFail ?? false;
      return subtree?.ordered ? values(node.columns, []) : mapInputs(node, standIn);
    };
    const ordered = isOrdered(standIn(relation));
    const id = this.ids.next();
    this.known.set(id, { relation, copy, ordered, canFail: readsFailing || relationCanFail(relation) });
    return () =>
      reuse(
        id,
        [...idsOf(relation.columns)],
        relation.columns.map(({ name, type }) => this.ids.column(name, type)),
      );
  }

  /** Replaces the placeholders in a whole query. */
  *resolve(root: Relation): Steps<Relation> {
    if (this.known.size === 0) return root;
    const resolution = new Resolution(this.ids, root, this.known);
    for (const [id, subtree] of [...this.known].reverse()) {
      yield;
      yield* resolution.serve(id, subtree);
    }
    return resolution.rebuild(root);
  }
}

class Resolution {
  private readonly readers = new Map<number, Reader[]>();
  private readonly regions = new Map<Relation, Region>();
  private readonly replacements = new Map<Relation, Relation>();
  private readonly outermost: Region = { shared: [] };

  constructor(
    private readonly ids: ColumnIds,
    root: Relation,
    known: ReadonlyMap<number, Subtree>,
  ) {
    for (const id of known.keys()) this.readers.set(id, []);
    this.regions.set(root, this.outermost);
    this.survey(root, true, this.outermost);
  }

  /** Decides where each reader gets its rows. Every subtree that reads this one must have been served. */
  *serve(id: number, subtree: Subtree): Steps<void> {
    let instances = 0;

    for (const { home, readers } of this.groups(this.readers.get(id)!, subtree)) {
      const definition = instances++ === 0 ? subtree.relation : yield* subtree.copy();
      if (readers.length === 1) {
        const [{ placeholder, observed, region }] = readers;
        const assignments = placeholder.columns.map((column, i) => ({
          column,
          expression: columnRef(definition.columns[i]),
        }));
        this.replacements.set(placeholder, project(definition, assignments));
        this.survey(definition, observed, region);
        continue;
      }
      const sharedId = this.ids.next();
      home.shared.push({ id: sharedId, definition });
      for (const { placeholder } of readers) {
        this.replacements.set(placeholder, reuse(sharedId, [...idsOf(definition.columns)], placeholder.columns));
      }
      this.survey(definition, false, home);
    }
  }

  rebuild(node: Relation): Relation {
    const inExpression = (expression: Expression): Expression =>
      hasSubquery(expression) ? mapChildren(mapSubquery(expression, inRelation), inExpression) : expression;
    const inRelation = (relation: Relation): Relation => this.rebuild(relation);
    const replacement = this.replacements.get(node);
    const body = replacement ? this.rebuild(replacement) : mapExpressions(mapInputs(node, inRelation), inExpression);
    const shared = this.regions.get(node)?.shared ?? [];
    return shared.reduce((inner, { id, definition }) => withShared(id, this.rebuild(definition), inner), body);
  }

  /** Shared rows have no order, and what can fail is computed only in a region that reads it itself. */
  private groups(all: readonly Reader[], { ordered, canFail }: Subtree): { home: Region; readers: Reader[] }[] {
    const alone = (reader: Reader): boolean => ordered && reader.observed;
    const reading = new Set(all.map(({ region }) => region));
    const byHome = new Map<Region, Reader[]>();
    for (const reader of all.filter((each) => !alone(each))) {
      let home = reader.region;
      for (let above = home.parent; above; above = above.parent) if (!canFail || reading.has(above)) home = above;
      if (!byHome.has(home)) byHome.set(home, []);
      byHome.get(home)!.push(reader);
    }
    return [
      ...all.filter(alone).map((reader) => ({ home: reader.region, readers: [reader] })),
      ...[...byHome].map(([home, readers]) => ({ home, readers })),
    ];
  }

  private survey(node: Relation, observed: boolean, region: Region): void {
    if (node.kind === 'reuse') this.readers.get(node.id)?.push({ placeholder: node, observed, region });
    for (const [i, input] of inputsOf(node).entries()) {
      if (node.kind === 'join' && node.lateral && i === 1) this.enter(input, region);
      else this.survey(input, observesInput(node, i, observed), region);
    }
    const inExpression = (expression: Expression): void => {
      if ('relation' in expression) this.enter(expression.relation, region);
      childrenOf(expression).forEach(inExpression);
    };
    expressionsOf(node).forEach(inExpression);
  }

  private enter(root: Relation, parent: Region): void {
    if (this.regions.has(root)) return;
    const region = { parent, shared: [] };
    this.regions.set(root, region);
    this.survey(root, false, region);
  }
}
