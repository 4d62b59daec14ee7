import { type ArrowForm, arrowForm } from '../../ir/arrow-form.js';
import { type DataType, simpleType, type StructType, withNullable } from '../../ir/types.js';
import { JSON_EXTENSION } from '../arrow/extension-types.js';
import { type ColumnFormat, formatOf } from './column-format.js';
import type { SchemaNode } from './metadata.js';

/** A value's place among the repetition and definition levels of the leaves that store it. */
export interface Levels {
  /** The definition level from which it is not null. */
  readonly definition: number;
  /** The number of lists and maps around it. */
  readonly repetition: number;
}

/** How a column, or a part of one, is put together from leaves. */
export interface Shape extends Levels {
  readonly type: DataType;
  /** A struct's fields, a list's element, or a map's entry. None for a leaf. */
  readonly parts: readonly Shape[];
  /** Only for a leaf, and only if it can be read. */
  readonly format?: ColumnFormat;
  readonly form?: ArrowForm;
}

/** Stands for a type that cannot be read, so that the table's other columns still can. */
const UNREADABLE = simpleType('binary', true);

export function shapeOf(node: SchemaNode, parent: Levels = { definition: 0, repetition: 0 }): Shape {
  if (node.repetition === 'REPEATED') return listOf(valueShape(node, inside(parent)), parent, false);
  const definition = parent.definition + Number(node.repetition === 'OPTIONAL');
  return valueShape(node, { definition, repetition: parent.repetition });
}

/** In the order of their column chunks. */
export function leavesOf(shape: Shape): Shape[] {
  return shape.parts.length === 0 ? [shape] : shape.parts.flatMap(leavesOf);
}

export function withFormat(leaf: Shape, format: ColumnFormat): Shape {
  return { ...leaf, type: withNullable(format.type, leaf.type.nullable), format };
}

/** A list, a map or a struct with these parts, and the type and the form that follow from them. */
export function withParts(shape: Shape, parts: readonly Shape[]): Shape {
  const { type } = shape;
  const inner = type.kind === 'map' ? parts[0].parts : parts;
  const rest = { ...shape, parts, form: arrowForm({ ...shape.form, parts: inner.map(({ form }) => form) }) };
  if (type.kind === 'list') return { ...rest, type: { ...type, element: inner[0].type } };
  if (type.kind === 'map') return { ...rest, type: { ...type, key: inner[0].type, value: inner[1].type } };
  const fields = (type as StructType).fields.map(({ name }, i) => ({ name, type: inner[i].type }));
  return { ...rest, type: { kind: 'struct', fields, nullable: type.nullable } };
}

function leafForm({ annotation }: SchemaNode, { type }: ColumnFormat): ArrowForm | undefined {
  if (annotation?.name === 'NULL' && type.nullable) return { isNull: true };
  const isJson = annotation?.name === 'JSON' && type.kind === 'string';
  return isJson ? { extension: { name: JSON_EXTENSION, metadata: '' } } : undefined;
}

/** One value of a node, even of a repeated one. */
function valueShape(node: SchemaNode, levels: Levels): Shape {
  if (node.children.length === 0) {
    const format = formatOf(node);
    return { ...levels, type: format?.type ?? UNREADABLE, parts: [], format, form: format && leafForm(node, format) };
  }
  const nullable = node.repetition === 'OPTIONAL';
  const [repeated] = node.children;
  const annotation = node.children.length === 1 && repeated.repetition === 'REPEATED' && node.annotation?.name;
  if (annotation === 'LIST') {
    const element = isElement(repeated, node)
      ? valueShape(repeated, inside(levels))
      : shapeOf(repeated.children[0], inside(levels));
    return listOf(element, levels, nullable);
  }
  if (annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') {
    // A map without values is a set.
    if (repeated.children.length === 1) return listOf(shapeOf(repeated.children[0], inside(levels)), levels, nullable);
    if (repeated.children.length === 2) return mapOf(structOf(repeated, inside(levels)), levels, nullable);
  }
  return structOf(node, levels);
}

/** In the older two-level forms of a list, the repeated node is itself the element. */
function isElement({ name, children }: SchemaNode, list: SchemaNode): boolean {
  if (children.length !== 1 || children[0].repetition === 'REPEATED') return true;
  return name === 'array' || name === `${list.name}_tuple`;
}

function inside({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, repetition: repetition + 1 };
}

function listOf(element: Shape, levels: Levels, nullable: boolean): Shape {
  return withParts({ ...levels, type: { kind: 'list', element: element.type, nullable }, parts: [] }, [element]);
}

function mapOf(entry: Shape, levels: Levels, nullable: boolean): Shape {
  const [stored, value] = entry.parts;
  // Some writers declare the key optional. It still may not be null.
  const key = {
    ...stored,
    form: stored.form?.isNull ? undefined : stored.form,
    type: withNullable(stored.type, false),
  };
  const type: DataType = { kind: 'map', key: key.type, value: value.type, nullable };
  return withParts({ ...levels, type, parts: [] }, [{ ...entry, parts: [key, value] }]);
}

function structOf({ children, repetition }: SchemaNode, levels: Levels): Shape {
  const parts = children.map((child) => shapeOf(child, levels));
  const fields = children.map(({ name }, index) => ({ name, type: parts[index].type }));
  return withParts({ ...levels, type: { kind: 'struct', fields, nullable: repetition === 'OPTIONAL' }, parts }, parts);
}
