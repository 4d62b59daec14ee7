import type { SchemaElement } from 'hyparquet';
import { MillraceError } from '../../ir/errors.js';
import type { DataType, Field } from '../../ir/types.js';
import { distinctNames } from '../distinct-names.js';
import { type LeafFormat, leafFormat } from './leaf-format.js';

/** A node of a Parquet schema. Lists and maps take the standard three levels. */
export type SchemaNode = Leaf | Group;

interface NodeBase {
  readonly path: readonly string[];
  readonly repetition: 'REQUIRED' | 'OPTIONAL' | 'REPEATED';
  /** The definition level of a value that is present here. */
  readonly defined: number;
  /** How many repeated nodes lie on the path, this one included. */
  readonly depth: number;
}

export interface Leaf extends NodeBase {
  readonly type: DataType;
  readonly format: LeafFormat;
}

export interface Group extends NodeBase {
  readonly annotation?: 'LIST' | 'MAP';
  readonly children: readonly SchemaNode[];
}

export function fileSchema(fields: readonly Field[]): Group {
  return structNode({ path: [], repetition: 'REQUIRED', defined: 0, depth: 0 }, fields);
}

export function leavesOf(node: SchemaNode): Leaf[] {
  return 'children' in node ? node.children.flatMap(leavesOf) : [node];
}

/** The tree in the order of the footer. */
export function schemaElements(node: SchemaNode): SchemaElement[] {
  const name = node.path.at(-1) ?? 'schema';
  const common = { name, repetition_type: node.path.length > 0 ? node.repetition : undefined };
  if ('children' in node) {
    const { annotation, children } = node;
    const annotations = annotation && { converted_type: annotation, logical_type: { type: annotation } };
    return [{ ...common, ...annotations, num_children: children.length }, ...children.flatMap(schemaElements)];
  }
  const { physical, width, logical, converted } = node.format;
  return [
    {
      ...common,
      ...(logical?.type === 'DECIMAL' && { precision: logical.precision, scale: logical.scale }),
      type: physical,
      type_length: physical === 'FIXED_LEN_BYTE_ARRAY' ? width : undefined,
      logical_type: logical,
      converted_type: converted,
    },
  ];
}

export function placeOf({ path }: NodeBase): string {
  return `output column "${path.join('.')}"`;
}

function fieldNode(parent: NodeBase, { name, type, form }: Field): SchemaNode {
  const node = below(parent, name, type.nullable ? 'OPTIONAL' : 'REQUIRED');
  const parts = form?.parts ?? [];
  switch (type.kind) {
    case 'struct':
      return structNode(
        node,
        type.fields.map((field, i) => ({ ...field, form: parts[i] })),
      );
    case 'list': {
      const items = structNode(below(node, 'list', 'REPEATED'), [
        { name: 'element', type: type.element, form: parts[0] },
      ]);
      return { ...node, annotation: 'LIST', children: [items] };
    }
    case 'map': {
      const entries = structNode(below(node, 'key_value', 'REPEATED'), [
        { name: 'key', type: { ...type.key, nullable: false }, form: parts[0] },
        { name: 'value', type: type.value, form: parts[1] },
      ]);
      return { ...node, annotation: 'MAP', children: [entries] };
    }
    default:
      return { ...node, type, format: leafFormat(type, form) };
  }
}

function structNode(node: NodeBase, fields: readonly Field[]): Group {
  if (fields.length === 0) {
    throw node.path.length === 0
      ? new MillraceError('unsupported', 'Parquet cannot hold a table without columns')
      : new MillraceError('unsupported', 'Parquet cannot hold a struct without fields', { place: placeOf(node) });
  }
  return { ...node, children: distinctNames(fields).map((name, index) => fieldNode(node, { ...fields[index], name })) };
}

function below({ path, defined, depth }: NodeBase, name: string, repetition: NodeBase['repetition']): NodeBase {
  return {
    path: [...path, name],
    repetition,
    defined: defined + Number(repetition !== 'REQUIRED'),
    depth: depth + Number(repetition === 'REPEATED'),
  };
}
