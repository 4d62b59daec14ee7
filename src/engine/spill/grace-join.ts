import { select } from '../../compiler/optimize/plan/columns.js';
import { type Column, literal } from '../../ir/expressions.js';
import { fetchRows, filter, join, type Join, passThrough, project, type Relation } from '../../ir/relations.js';
import { call } from '../../kernels/calls.js';
import type { Consume } from '../../runtime/lane/work.js';
import { hashPartition } from './partition-expressions.js';
import { descend, MOST_FRUITLESS_DIVISIONS, UNDIVIDED } from './partitioned-grouping.js';
import type { SpillContext } from './spill-context.js';
import type { Spool } from './spool.js';

/** Witnesses keep a partition from ever shrinking to nothing. */
const MOST_WITNESSED_LEVELS = 3;

export type Sides = Readonly<Record<'left' | 'right', Spool>>;

/** A Grace hash join. Where hashing cannot divide the build side, it is cut anywhere and joined piece by piece. */
export class GraceJoin {
  constructor(
    private readonly spill: SpillContext,
    private readonly node: Join,
    private readonly columns: readonly Column[],
    private readonly emit: Consume,
  ) {}

  async run(sides: Sides, descent = UNDIVIDED): Promise<void> {
    const { spill, node } = this;
    const { type, keys } = node;
    const lacksRight = sides.right.rowCount === 0;
    if (sides.left.rowCount === 0 ? type !== 'full' || lacksRight : lacksRight && (type === 'inner' || type === 'semi'))
      return;
    const build = sides[node.build];
    const whole = select(join(type, sides.left.relation, sides.right.relation, node), this.columns);
    if (spill.fits(build) && (await spill.attempt(whole, this.emit))) return;
    if (keys.length === 0 || descent.fruitless >= MOST_FRUITLESS_DIVISIONS) {
      return type === 'mark' || type === 'single' ? spill.run(whole, this.emit) : this.cut(sides);
    }
    const count = spill.partitionCount(build);
    const witnesses = await this.witnesses(sides.right);
    const divide = (side: keyof Sides): Promise<Spool[]> =>
      spill.partition(
        sides[side],
        hashPartition(
          keys.map((key) => key[side]),
          count,
          descent.level,
        ),
        count,
      );
    const [lefts, rights] = [await divide('left'), await divide('right')];
    for (const [i, left] of lefts.entries()) {
      const partitions = { left, right: rights[i] };
      const next = descend(descent, build.rowCount, partitions[node.build].rowCount);
      for (const witness of witnesses) for await (const chunk of witness.chunks()) await partitions.right.add(chunk);
      await this.run(
        partitions,
        witnesses.length > 0 && next.level > MOST_WITNESSED_LEVELS ? { ...next, fruitless: Infinity } : next,
      );
      left.drop();
      partitions.right.drop();
    }
  }

  /** SQL's IN is unknown if the other side has any null, or, for a null, any row. One of each goes to every partition. */
  private async witnesses(right: Spool): Promise<Spool[]> {
    const [key] = this.node.keys;
    if (key.nulls !== 'unknown') return [];
    const first = (rows: Relation): Promise<Spool> => this.spill.spool(fetchRows(rows, 0, 1));
    return [await first(right.relation), await first(filter(right.relation, call('is_null', [key.right])))];
  }

  /** Each piece of the side whose rows are kept meets all of the other side. */
  private async cut({ left, right }: Sides): Promise<void> {
    const { node, columns } = this;
    if (node.type === 'inner' && node.build === 'right') {
      return this.inPieces(right, (piece) => select(join('inner', left.relation, piece, node), columns));
    }
    const type = node.type === 'full' ? 'left' : node.type;
    await this.inPieces(left, (piece) =>
      select(join(type, piece, right.relation, { ...node, build: 'left' }), columns),
    );
    if (node.type !== 'full') return;
    const keys = node.keys.map((key) => ({ ...key, left: key.right, right: key.left }));
    const isRight = new Set(right.columns.map(({ id }) => id));
    const padded = columns.map((column) =>
      isRight.has(column.id) ? passThrough(column) : { column, expression: literal(null, column.type) },
    );
    await this.inPieces(right, (piece) =>
      project(join('anti', piece, left.relation, { ...node, keys, build: 'left' }), padded),
    );
  }

  private async inPieces(build: Spool, joined: (piece: Relation) => Relation): Promise<void> {
    const { spill, emit } = this;
    if (build.rowCount <= 1) return spill.run(joined(build.relation), emit);
    if (spill.fits(build) && (await spill.attempt(joined(build.relation), emit))) return;
    for (const half of await build.halves()) {
      await this.inPieces(half, joined);
      half.drop();
    }
  }
}
