import fc from 'fast-check';
import { it } from 'vitest';
import { type Cell, expectRows, pairs } from '../support/both-ways.js';
import * as p from '../support/plans.js';
import { forest, lateral, outerAt, ref } from '../support/statements.js';

// The oracle here is plain array code, which shares neither the binder nor the interpreter with the engine.

type Row = readonly unknown[];
type Rows = readonly (readonly Cell[])[];
type Truth = boolean | null;

const { field, fn } = p;
const cell = fc.constantFrom<Cell>(0, 1, 2, null);
const table = fc.array(fc.tuple(cell, cell), { maxLength: 4 });
const settings = (numRuns: number) => ({ seed: 4, numRuns: Number(process.env.RUNS ?? numRuns) });
const TOO_MANY = /more than one/;

const known =
  (test: (a: number, b: number) => boolean) =>
  (a: unknown, b: unknown): Truth =>
    a === null || b === null ? null : test(a as number, b as number);
const [equal, atMost] = [known((a, b) => a === b), known((a, b) => a <= b)];
const any = (truths: Truth[]): Truth => (truths.includes(true) ? true : truths.includes(null) ? null : false);
const not = (truth: Truth): Truth => (truth === null ? null : !truth);

/** Throws on a second match in a single join. */
function joined(type: string, lefts: Rows, rightsOf: (left: Row) => readonly Row[], test: (l: Row, r: Row) => Truth) {
  return lefts.flatMap((left): Row[] => {
    const rights = rightsOf(left);
    const matches = rights.filter((right) => test(left, right)).map((right) => [...left, ...right]);
    if (type === 'INNER') return matches;
    if (type === 'LEFT_SEMI' || type === 'LEFT_ANTI')
      return matches.length > 0 === (type === 'LEFT_SEMI') ? [left] : [];
    if (type === 'LEFT_MARK') return [[...left, any(rights.map((right) => test(left, right)))]];
    if (type === 'LEFT_SINGLE' && matches.length > 1) throw TOO_MANY;
    return matches.length > 0 ? matches : [[...left, null, null]];
  });
}

function outcome(rows: () => readonly Row[]) {
  try {
    return rows();
  } catch (error) {
    if (error === TOO_MANY) return TOO_MANY;
    throw error;
  }
}

const LEFT_TYPES = ['INNER', 'LEFT', 'LEFT_SEMI', 'LEFT_ANTI', 'LEFT_SINGLE', 'LEFT_MARK'];
const firstIsKnown = (rows: readonly Row[]) => rows.filter(([first]) => first !== null);

/** Each makes two columns from two, for the outer row. */
const STEPS: { plan(input: p.Json): p.Json; rows(input: readonly Row[], outer: Row): readonly Row[] }[] = [
  {
    plan: (input) => p.filter(input, fn('equal', field(0), outerAt(1, 0))),
    rows: (input, outer) => input.filter((row) => equal(row[0], outer[0])),
  },
  {
    plan: (input) => p.filter(input, fn('lte', field(1), outerAt(1, 1))),
    rows: (input, outer) => input.filter((row) => atMost(row[1], outer[1])),
  },
  {
    plan: (input) => p.emit(p.project(input, outerAt(1, 1), p.i32(1)), 2, 3),
    rows: (input, outer) => input.map(() => [outer[1], 1]),
  },
  {
    plan: (input) =>
      p.emit(p.project(p.aggregate(input, [], p.measure('count')), p.cast(field(0), 'i32'), outerAt(1, 0)), 1, 2),
    rows: (input, outer) => [[input.length, outer[0]]],
  },
  {
    plan: (input) => p.set('UNION_ALL', input, p.virtual('a:i32?, b:i32?', [outerAt(1, 1), outerAt(1, 0)])),
    rows: (input, outer) => [...input, [outer[1], outer[0]]],
  },
  {
    plan: (input) => p.fetch(p.sort(input, p.sortKey(field(0)), p.sortKey(field(1))), 2),
    rows: (input) => [...input].sort((x, y) => (x.map(String).join() < y.map(String).join() ? -1 : 1)).slice(0, 2),
  },
  {
    plan: (input) =>
      p.filter(
        input,
        p.exists(p.filter(ref(0), fn('and', fn('equal', field(0), p.outer(1)), fn('equal', field(1), outerAt(1, 0))))),
      ),
    rows: (input, outer) =>
      input.filter((row) => (outer[2] as Rows).some(([a, b]) => equal(a, row[1]) && equal(b, outer[0]))),
  },
];

it('joins laterally as a loop over the left rows does', async () => {
  const steps = fc.array(fc.constantFrom(...STEPS), { maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom(...LEFT_TYPES),
    table,
    table,
    steps,
    fc.boolean(),
    (type, left, right, chosen, conditional) => {
      const inner = chosen.reduce((input, step) => step.plan(input), ref(0));
      const rel = lateral(
        type,
        1,
        pairs(left),
        inner,
        conditional ? { expression: fn('lte', field(1), field(2)) } : {},
      );
      const rightsOf = (outer: Row) =>
        chosen.reduce<readonly Row[]>((rows, step) => step.rows(rows, [...outer, right]), right);
      return expectRows(
        forest(pairs(right), rel),
        outcome(() => joined(type, left, rightsOf, (l, r) => !conditional || atMost(l[1], r[0]))),
      );
    },
  );
  await fc.assert(property, settings(60));
});

it('gives each reference the rows of its tree', async () => {
  const link = fc.record({ op: fc.constantFrom('union', 'join', 'in', 'filter'), x: fc.nat(), y: fc.nat() });
  const property = fc.asyncProperty(table, fc.array(link, { minLength: 1, maxLength: 4 }), (start, links) => {
    const [trees, rows]: [p.Json[], (readonly Row[])[]] = [[pairs(start)], [start]];
    for (const [last, { op, x, y }] of links.entries()) {
      const [i, j] = x % 2 ? [last, y % (last + 1)] : [y % (last + 1), last];
      const [l, r] = [rows[i], rows[j]];
      if (op === 'union') {
        trees.push(p.set('UNION_ALL', ref(i), ref(j)));
        rows.push([...l, ...r]);
      } else if (op === 'join') {
        trees.push(
          p.emit(
            p.join('INNER', p.filter(ref(i), fn('equal', field(0), p.i32(1))), ref(j), fn('equal', field(1), field(2))),
            3,
            1,
          ),
        );
        rows.push(l.flatMap((a) => r.filter((b) => a[0] === 1 && equal(a[1], b[0])).map((b) => [b[1], a[1]])));
      } else if (op === 'in') {
        trees.push(p.filter(ref(i), p.exists(p.filter(ref(j), fn('lte', field(1), p.outer(0))))));
        rows.push(l.filter((a) => r.some((b) => atMost(b[1], a[0]))));
      } else {
        trees.push(p.filter(ref(last), fn('is_not_null', field(0))));
        rows.push(firstIsKnown(rows[last]));
      }
      fc.pre(rows[last + 1].length < 300);
    }
    return expectRows(forest(...trees), rows.at(-1)!);
  });
  await fc.assert(property, settings(40));
});

const COMPARISONS: Record<string, (a: unknown, b: unknown) => Truth> = {
  EQ: equal,
  IS_NOT_DISTINCT_FROM: (a, b) => a === b,
  MIGHT_EQUAL: (a, b) => equal(a, b) ?? true,
  lte: atMost,
};

it.each([...LEFT_TYPES, 'OUTER', 'RIGHT', 'RIGHT_SEMI', 'RIGHT_ANTI', 'RIGHT_SINGLE', 'RIGHT_MARK'])(
  'gives every join relation the type %s',
  async (type) => {
    const variants = [
      ['join', 'EQ'],
      ['nestedLoopJoin', 'EQ'],
      ...['hashJoin', 'mergeJoin'].flatMap((kind) => Object.keys(COMPARISONS).map((name) => [kind, name])),
    ];
    const samples = fc.sample(fc.tuple(table, table, fc.boolean()), { seed: 4, numRuns: variants.length });
    for (const [i, [kind, name]] of variants.entries()) {
      const [left, right, wantsFilter] = samples[i];
      const filtered = wantsFilter && kind !== 'nestedLoopJoin';
      const test = (l: Row, r: Row) => COMPARISONS[name](l[0], r[1]);
      const mirrored = (as: string) =>
        joined(
          as,
          right,
          () => left,
          (r, l) => test(l, r),
        );
      const swap = (row: Row) => (row.length === 4 ? [...row.slice(2), ...row.slice(0, 2)] : row);
      const all = () => {
        if (type.startsWith('RIGHT')) return mirrored(type.replace('RIGHT', 'LEFT')).map(swap);
        const rows = joined(type, left, () => right, test);
        return type === 'OUTER' ? [...rows, ...mirrored('LEFT_ANTI').map((row) => [null, null, ...row])] : rows;
      };
      const comparison =
        name === 'lte' ? { customFunctionReference: name } : { simple: `SIMPLE_COMPARISON_TYPE_${name}` };
      const condition = /^(hash|merge)/.test(kind)
        ? { keys: [{ left: p.reference(0), right: p.reference(1), comparison }] }
        : { expression: fn('equal', field(0), field(3)) };
      const postJoinFilter = filtered ? fn('is_not_null', field(0)) : undefined;
      const rel = {
        [kind]: { left: pairs(left), right: pairs(right), type: `JOIN_TYPE_${type}`, ...condition, postJoinFilter },
      };
      const expected = outcome(all);
      // A filter may drop the row that has two matches before the join sees it.
      if (filtered && expected instanceof RegExp) continue;
      await expectRows(forest(rel), filtered ? firstIsKnown(expected as Row[]) : expected);
    }
  },
);

it.each(
  Object.entries({
    EQ: equal,
    NE: known((a, b) => a !== b),
    LT: known((a, b) => a < b),
    GT: known((a, b) => a > b),
    LE: atMost,
    GE: known((a, b) => a >= b),
  }),
)('compares with ANY and ALL by %s', async (name, compare) => {
  const property = fc.asyncProperty(table, table, (left, right) => {
    const rows = () => p.emit(p.filter(pairs(right), fn('lte', field(1), p.outer(1))), 0);
    const rel = p.project(
      pairs(left),
      p.quantified(field(0), name, 'ANY', rows()),
      p.quantified(field(0), name, 'ALL', rows()),
    );
    return expectRows(
      forest(rel),
      left.map(([a, b]) => {
        const truths = right.filter((row) => atMost(row[1], b)).map((row) => compare(a, row[0]));
        return [a, b, any(truths), not(any(truths.map(not)))];
      }),
    );
  });
  await fc.assert(property, settings(4));
});
