import { type ArrowForm, arrowForm, commonForm, withForm } from '../../ir/arrow-form.js';
import { type DataType, type Field, isText, sameType, simpleType, withNullable } from '../../ir/types.js';
import { commonType } from '../../values/common-type.js';
import { positionIn } from './dataset-columns.js';

/** The type for the values of two types that are not both lists, maps or structs. */
export type Widen = (a: DataType, b: DataType) => DataType;

type Column = Omit<Field, 'name'>;

/** The fields of `a`, then those that only `b` has. They are matched by name at any depth, and nullable if unmatched. */
export function unifyFields(a: readonly Field[], b: readonly Field[], widen: Widen): Field[] {
  const positions = a.map((_, index) => positionIn(b, a, index));
  const matched = a.map((field, index) =>
    positions[index] < 0 ? optional(field) : { name: field.name, ...unify(field, b[positions[index]], widen) },
  );
  const taken = new Set(positions);
  return [...matched, ...b.filter((_, at) => !taken.has(at)).map(optional)];
}

/** Numbers, text and times take the wider type. Of any other pair the first holds, and the second is cast to it. */
export function widening(isParsed: boolean): Widen {
  return (a, b) => {
    // Types that were inferred from text all fit that text.
    if (isText(a) !== isText(b)) return isParsed ? simpleType('string') : a;
    return commonType([a, b]) ?? (isParsed ? simpleType('string') : a);
  };
}

function optional<T extends Column>(column: T): T {
  return { ...column, type: withNullable(column.type, true) };
}

function unify(a: Column, b: Column, widen: Widen): Column {
  if (a.form?.isNull || b.form?.isNull) {
    const { type, form } = a.form?.isNull ? b : a;
    return withForm({ type: withNullable(type, true) }, form);
  }
  const [x, y] = [a.type, b.type];
  const nullable = x.nullable || y.nullable;
  const part = (index: number, first: DataType, second: DataType): Column =>
    unify({ type: first, form: a.form?.parts?.[index] }, { type: second, form: b.form?.parts?.[index] }, widen);
  const built = (type: DataType, parts: readonly Column[]): Column => {
    const { listSize, extension } = commonForm(a.form, b.form) ?? {};
    const kept = sameType(x, y) ? extension : undefined;
    return withForm({ type }, arrowForm({ listSize, extension: kept, parts: parts.map(({ form }) => form) }));
  };
  if (x.kind === 'list' && y.kind === 'list') {
    const element = part(0, x.element, y.element);
    return built({ ...x, nullable, element: element.type }, [element]);
  }
  if (x.kind === 'map' && y.kind === 'map') {
    const [key, value] = [part(0, x.key, y.key), part(1, x.value, y.value)];
    return built({ ...x, nullable, key: key.type, value: value.type }, [key, value]);
  }
  if (x.kind === 'struct' && y.kind === 'struct') {
    const fields = unifyFields(withParts(x.fields, a.form), withParts(y.fields, b.form), widen);
    return built({ ...x, nullable, fields: fields.map(({ name, type }) => ({ name, type })) }, fields);
  }
  const type = withNullable(widen(x, y), nullable);
  return sameType(x, y) ? built(type, []) : { type };
}

function withParts(fields: readonly Field[], form: ArrowForm | undefined): Field[] {
  return fields.map((field, i) => withForm(field, form?.parts?.[i]));
}
