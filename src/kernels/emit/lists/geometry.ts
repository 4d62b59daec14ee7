import type { DataType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32 } from '../../../wasm/operands.js';
import { anyOf, type Datum, float, type Float } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { type Elements, elementsOf } from './elements.js';

type Term = (...coordinates: F64[]) => F64;

const product: Term = (x, y) => x.mul(y);

export const GEOMETRY_EMITTERS: Emitters = {
  list_inner_product: measure([product], ([sum]) => float(sum)),
  list_distance: measure([(x, y): F64 => x.sub(y).mul(x.sub(y))], ([sum]) => float(sum.sqrt())),
  list_cosine_distance: measure([product, (x): F64 => x.mul(x), (_, y): F64 => y.mul(y)], ([both, a, b]) => ({
    ...float(f64(1).sub(both.div(a.sqrt().mul(b.sqrt())))),
    isNull: a.eq(0).or(b.eq(0)),
  })),
  list_add: (context, args, { args: types, result }) =>
    mapped(context, alike(context, args, types), result, (x, y) => x.add(y)),
  list_subtract: (context, args, { args: types, result }) =>
    mapped(context, alike(context, args, types), result, (x, y) => x.sub(y)),
  list_scale: (context, [list, factor], { args: types, result }) =>
    mapped(context, alike(context, [list], types), result, (x) => x.mul((factor as Float).value)),
  list_normalize(context, args, { args: types, result }) {
    const { fn } = context;
    const lists = alike(context, args, types);
    const [[squares], hasNull] = sums(fn, lists, [(x): F64 => x.mul(x)]);
    const size = fn.let(squares.sqrt());
    const isNull = hasNull.or(size.eq(0).and(lists[0].length.ne(0)));
    return nullOr(fn, isNull, () => mapped(context, lists, result, (x) => x.div(size)));
  },
};

/** Bails out unless the lists have one length. */
function alike({ fn, bailIf }: EmitContext, args: readonly Datum[], types: readonly DataType[]): Elements[] {
  const lists = args.map((list, i) => elementsOf(fn, list, types[i]));
  for (const { length } of lists.slice(1)) bailIf(length.ne(lists[0].length));
  return lists;
}

function forEachPosition(
  fn: FunctionBuilder,
  lists: readonly Elements[],
  visit: (coordinates: F64[], isNull: I32 | undefined) => void,
): void {
  fn.for(i32(0), lists[0].length, 1, (offset) => {
    const elements = lists.map(({ at }) => at(offset) as Datum & Float);
    visit(
      elements.map(({ value }) => value),
      anyOf(elements.map(({ isNull }) => isNull)),
    );
  });
}

function sums(fn: FunctionBuilder, lists: readonly Elements[], terms: readonly Term[]): [sums: F64[], hasNull: I32] {
  const [totals, hasNull] = [terms.map(() => fn.variable(f64(0))), fn.variable(i32(0))];
  forEachPosition(fn, lists, (coordinates, isNull) => {
    totals.forEach((total, i) => total.set(total.add(terms[i](...coordinates))));
    if (isNull) hasNull.set(hasNull.or(isNull));
  });
  return [totals, hasNull];
}

function measure(terms: readonly Term[], finish: (sums: readonly F64[]) => Datum): Emitter {
  return (context, args, { args: types }) => {
    const [totals, hasNull] = sums(context.fn, alike(context, args, types), terms);
    const result = finish(totals);
    return { ...result, isNull: anyOf([hasNull, result.isNull]) };
  };
}

function mapped(context: EmitContext, lists: readonly Elements[], result: DataType, term: Term): Datum {
  return buildList(context, result, lists[0].length, (add) =>
    forEachPosition(context.fn, lists, (coordinates, isNull) => add({ ...float(term(...coordinates)), isNull })),
  );
}
