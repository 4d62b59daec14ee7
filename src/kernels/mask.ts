import { type DataType, type ListType, type MapType, simpleType, type StructType, withNullable } from '../ir/types.js';
import { compareValues, type Value } from '../ir/values.js';
import { conversion } from '../values/conversion.js';

/** The parts of a nested value to keep. Plain data. A `child` masks each part that is kept. */
export type Mask = StructMask | ListMask | MapMask;

export interface StructMask {
  readonly kind: 'struct';
  readonly fields: readonly { readonly index: number; readonly child?: Mask }[];
  /** Whether the one field takes the struct's place. */
  readonly unwrap?: boolean;
}

export interface ListMask {
  readonly kind: 'list';
  /** Offsets, and slices that exclude their end. Negative ones count from the end of the list. Default: all. */
  readonly selection?: readonly (number | readonly [start: number, end: number])[];
  /** Whether the one element takes the list's place. */
  readonly unwrap?: boolean;
  readonly child?: Mask;
}

export interface MapMask {
  readonly kind: 'map';
  /** As text. Default: all keys. */
  readonly key?: string;
  readonly child?: Mask;
}

type Parts = readonly Value[];

/** What is left of a type, which the mask must fit. */
export function maskedType(mask: Mask | undefined, type: DataType): DataType {
  switch (mask?.kind) {
    case undefined:
      return type;
    case 'struct': {
      const all = (type as StructType).fields;
      const fields = mask.fields.map(({ index, child }) => ({
        ...all[index],
        type: maskedType(child, all[index].type),
      }));
      if (!mask.unwrap) return { ...(type as StructType), fields };
      return withNullable(fields[0].type, type.nullable || fields[0].type.nullable);
    }
    case 'list': {
      const element = maskedType(mask.child, (type as ListType).element);
      return mask.unwrap ? withNullable(element, true) : { ...(type as ListType), element };
    }
    case 'map':
      return { ...(type as MapType), value: maskedType(mask.child, (type as MapType).value) };
  }
}

/** The mask as a function over values of `type`, null among them. */
export function masker(mask: Mask | undefined, type: DataType): (value: Value) => Value {
  if (mask === undefined) return (value) => value;
  const keep = partsKeeper(mask, type);
  const unwrap = mask.kind !== 'map' && mask.unwrap;
  return (value) => {
    if (value === null) return null;
    const kept = keep(value as Parts);
    return unwrap ? (kept[0] ?? null) : kept;
  };
}

/** The key that a mask's text stands for, if the map's key type has one. */
export function maskKey(text: string, { key }: MapType): Value | undefined {
  return conversion(simpleType('string'), key)?.convert(text);
}

function partsKeeper(mask: Mask, type: DataType): (parts: Parts) => Parts {
  switch (mask.kind) {
    case 'struct': {
      const children = mask.fields.map(({ index, child }) => masker(child, (type as StructType).fields[index].type));
      return (parts) => mask.fields.map(({ index }, i) => children[i](parts[index]));
    }
    case 'list': {
      const child = masker(mask.child, (type as ListType).element);
      const slices = mask.selection?.map((item) => (typeof item === 'number' ? [item, item + 1 || Infinity] : item));
      return (parts) => (slices?.flatMap(([start, end]) => parts.slice(start, end)) ?? parts).map(child);
    }
    case 'map': {
      const child = masker(mask.child, (type as MapType).value);
      const wanted = mask.key === undefined ? undefined : maskKey(mask.key, type as MapType);
      return (parts) =>
        (parts as readonly Parts[])
          .filter(([key]) => wanted === undefined || compareValues(key, wanted) === 0)
          .map(([key, value]) => [key, child(value)]);
    }
  }
}
