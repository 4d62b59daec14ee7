import type { Observer } from '../../../interpreter/interpret.js';
import type { Scope, Tuple } from '../../../interpreter/scope.js';
import { isValueError } from '../../../ir/errors.js';
import type { OrderBy, Project, Relation, SelectK } from '../../../ir/relations.js';
import { compareKeys, compareValues } from '../../../ir/values.js';
import { differ, openAggregate, openWindow, type Ranked } from './open-calls.js';
import { isClose, Rounding } from './rounding.js';

/**
 * Which orders count as defined. For `substrait`, only that of a sort's keys. `millrace` adds the order of a source,
 * of a union's inputs and of a window's input, and sorts are stable.
 */
export type OrderRules = 'millrace' | 'substrait';

export interface Rows extends Ranked {
  /** By rank, the rows that a limit cut off and could as well have kept. */
  readonly spare?: ReadonlyMap<number, readonly Tuple[]>;
}

const OPEN_LIMIT = 'a limit chooses among rows whose order the plan leaves open';

/** Watches the interpreter, to learn how else a right result of this plan over this data could look. */
export class Latitude {
  readonly rounding: Rounding;
  /** Set if a result that differs in more than the ranks, the spare rows and the rounding allow may still be right. */
  doubt: string | undefined;
  readonly #latest = new Map<Relation, Rows>();
  /** The relations whose rows reach the result with nothing but limits and projections on the way. */
  readonly #top = new Set<Relation>();

  constructor(
    private readonly root: Relation,
    private readonly rules: OrderRules,
  ) {
    this.rounding = new Rounding(root);
    if (this.rounding.spreads)
      this.doubt = 'the plan computes with, or decides by, the last digits of a float aggregate';
    for (let node = root; ; node = node.kind === 'with' ? node.body : node.input) {
      this.#top.add(node);
      if (node.kind !== 'with' && node.kind !== 'project' && node.kind !== 'fetch') break;
    }
  }

  get result(): Rows {
    return this.#latest.get(this.root)!;
  }

  readonly observe: Observer = (relation, rows, scope) => {
    this.#latest.set(relation, this.#rank(relation, rows, scope));
  };

  #rank(relation: Relation, rows: readonly Tuple[], scope: Scope): Rows {
    const of = (input: Relation): Rows => this.#latest.get(input)!;
    const unordered = (): Rows => ({ rows, ranks: rows.map(() => 0) });
    const ours = (ranks: () => readonly number[]): Rows =>
      this.rules === 'millrace' ? { rows, ranks: ranks() } : unordered();
    switch (relation.kind) {
      case 'scan':
      case 'values':
        return ours(() => [...rows.keys()]);
      case 'filter':
        return { rows, ranks: ranksOfKept(of(relation.input), rows) };
      case 'project':
        return {
          rows,
          ranks: of(relation.input).ranks,
          spare: this.#projectSpare(relation, of(relation.input), scope),
        };
      case 'unnest': {
        const { ranks } = of(relation.input);
        return new Set(ranks).size === ranks.length ? ours(() => [...rows.keys()]) : unordered();
      }
      case 'aggregate':
        this.doubt ??= openAggregate(relation, of(relation.input), scope);
        return unordered();
      case 'window':
        this.doubt ??= openWindow(relation, of(relation.input), scope);
        return ours(() => of(relation.input).ranks);
      case 'order_by':
        return this.#sort(relation, of(relation.input), scope);
      case 'select_k':
        return this.#limit(relation, this.#sort(relation, of(relation.input), scope), 0, relation.count);
      case 'fetch':
        return this.#limit(relation, of(relation.input), relation.offset, relation.offset + relation.count);
      case 'union':
        return ours(() => ranksInTurn(relation.inputs.map(of)));
      case 'with':
        return of(relation.body);
      case 'join':
      case 'reuse':
        return unordered();
    }
  }

  #sort({ input, keys }: OrderBy | SelectK, { rows, ranks }: Ranked, scope: Scope): Ranked {
    const entries = rows
      .map((row, i) => ({
        row,
        rank: this.rules === 'millrace' ? ranks[i] : 0,
        key: keys.map(({ expression }) => scope.valueOf(expression, input.columns, row)),
      }))
      .sort((a, b) => compareKeys(a.key, b.key, keys));
    // Where a rounded key all but ties, it may order the rows either way, whatever the later keys say.
    const rounded = keys.findIndex(({ expression }) => this.rounding.affects(expression));
    const tie = (a: (typeof entries)[number], b: typeof a): boolean =>
      rounded < 0
        ? a.rank === b.rank && compareValues(a.key, b.key) === 0
        : compareValues(a.key.slice(0, rounded), b.key.slice(0, rounded)) === 0 &&
          isClose(a.key[rounded], b.key[rounded], keys[rounded].expression.type);
    let rank = 0;
    return {
      rows: entries.map(({ row }) => row),
      ranks: entries.map((entry, i) => (i === 0 || tie(entries[i - 1], entry) ? rank : ++rank)),
    };
  }

  #limit(relation: Relation, input: Rows, start: number, end: number): Rows {
    const [rows, ranks] = [input.rows.slice(start, end), input.ranks.slice(start, end)];
    const spare = new Map(input.spare);
    for (const rank of new Set(rows.length > 0 ? [ranks[0], ranks.at(-1)!] : [])) {
      const cut = input.rows.filter((_, i) => input.ranks[i] === rank && (i < start || i >= end));
      if (cut.length === 0) continue;
      if (this.#top.has(relation)) spare.set(rank, [...(spare.get(rank) ?? []), ...cut]);
      else if (differ(input.rows.filter((_, i) => input.ranks[i] === rank))) this.doubt ??= OPEN_LIMIT;
    }
    return { rows, ranks, spare };
  }

  #projectSpare({ input, assignments }: Project, { spare }: Rows, scope: Scope): Rows['spare'] {
    const project = (row: Tuple): Tuple[] => {
      try {
        return [assignments.map(({ expression }) => scope.valueOf(expression, input.columns, row))];
      } catch (error) {
        if (!isValueError(error)) throw error;
        this.doubt ??= OPEN_LIMIT;
        return [];
      }
    };
    return spare && new Map([...spare].map(([rank, rows]) => [rank, rows.flatMap(project)]));
  }
}

/** A filter gives the very arrays that it was given. */
function ranksOfKept({ rows, ranks }: Ranked, kept: readonly Tuple[]): number[] {
  let at = -1;
  return kept.map((row) => ranks[(at = rows.indexOf(row, at + 1))]);
}

function ranksInTurn(inputs: readonly Ranked[]): number[] {
  let next = 0;
  return inputs.flatMap(({ ranks }) => {
    const first = next;
    next += (ranks.at(-1) ?? 0) + 1;
    return ranks.map((rank) => first + rank);
  });
}
