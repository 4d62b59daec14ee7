import { childTypes } from '../../../ir/chunk.js';
import { type DataType, sameType, withNullable } from '../../../ir/types.js';
import { isNested } from '../../../ir/value-bytes.js';
import { type Datum, type Nested, shapeOfType, withoutNull, zero } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { fieldOf } from '../vectors.js';
import { buildList, buildStruct } from './build.js';
import { forEachElement, nullOr, ofType } from './parts.js';

export const NESTED_CAST_EMITTERS: Emitters = {
  cast(context, [input], { args: [from], result: to, options }) {
    if (!isNested(from) || !isNested(to)) return undefined;
    let declined = false;
    const result = converted(context, input, from, to, (leaf, source, target) => {
      const types = { args: [withNullable(source, false)], result: withNullable(target, false), options };
      const own = context.again!([leaf], types);
      declined ||= !own;
      return own ?? zero(shapeOfType(target));
    });
    return declined ? undefined : result;
  },
};

type LeafCast = (leaf: Datum, from: DataType, to: DataType) => Datum;

/** For a value that is not null. */
function converted(context: EmitContext, value: Datum, from: DataType, to: DataType, castLeaf: LeafCast): Datum {
  if (sameType(from, to) && !dropsNulls(from, to)) return value;
  if (!isNested(from)) return castLeaf(value, from, to);
  const { fn } = context;
  const [sources, targets] = [childTypes(from), childTypes(to)];
  const part = (datum: Datum, i: number): Datum => {
    const convert = (): Datum => converted(context, withoutNull(datum), sources[i], targets[i], castLeaf);
    if (targets[i].nullable) return nullOr(fn, datum.isNull, convert);
    if (datum.isNull) context.bailIf(datum.isNull);
    return convert();
  };
  const whole = value as Nested;
  if (from.kind === 'struct')
    return buildStruct(
      context,
      to,
      sources.map((type, i) => part(ofType(fieldOf(fn, whole, i), type), i)),
    );
  return buildList(context, to, whole.length, (add) =>
    forEachElement(fn, whole, sources[0], (element) => add(part(element, 0))),
  );
}

function dropsNulls(from: DataType, to: DataType): boolean {
  const targets = childTypes(to);
  return childTypes(from).some(
    (source, i) => (source.nullable && !targets[i].nullable) || dropsNulls(source, targets[i]),
  );
}
