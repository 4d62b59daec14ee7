import { type ArrowForm, arrowForm } from '../../ir/arrow-form.js';
import { MillraceError } from '../../ir/errors.js';
import { type DataType, type Field, sameType } from '../../ir/types.js';
import { typeFromArrow, UNREADABLE } from '../arrow/arrow-types.js';
import { carriedExtension, type FieldMetadata } from '../arrow/extension-types.js';
import { damaged } from './damage.js';
import type { FlatTable } from './flat-table.js';
import { integerType, readStoredType, type StoredType } from './stored-type.js';

export interface StoredField extends Field {
  readonly stored: StoredType;
  readonly children: readonly StoredField[];
  /** The Arrow type, here or further down, that none of ours holds. `type` is then a stand-in. */
  readonly unreadable?: string;
  /** For a field that stores indices: which dictionary they point into, and what that holds. */
  readonly dictionary?: { readonly id: bigint; readonly values: StoredField };
}

export interface StoredSchema {
  readonly fields: readonly StoredField[];
  /** What each dictionary holds, by its id. */
  readonly dictionaries: ReadonlyMap<bigint, StoredField>;
}

const SCHEMA = { endianness: 0, fields: 1 };
const FIELD = { name: 0, typeId: 2, type: 3, dictionary: 4, children: 5, metadata: 6 };
const ENCODING = { id: 0, indexType: 1 };
const MAX_DEPTH = 64;

export function readSchema(schema: FlatTable): StoredSchema {
  if (schema.short(SCHEMA.endianness) !== 0) {
    throw new MillraceError('unsupported', 'big-endian Arrow IPC data cannot be read');
  }
  const dictionaries = new Map<bigint, StoredField>();
  // Tables can share children, so a few bytes could otherwise spell a tree of any size.
  let allowance = schema.byteLength / 4;
  const readField = (field: FlatTable, depth: number): StoredField => {
    if (depth > MAX_DEPTH) throw new MillraceError('limit', `an Arrow type is nested more than ${MAX_DEPTH} deep`);
    if (--allowance < 0) throw damaged('the schema has more fields than it has room for');
    const children = field.tables(FIELD.children).map((child) => readField(child, depth + 1));
    const values = plainField(field, children);
    const encoding = field.table(FIELD.dictionary);
    if (!encoding) return values;
    const id = encoding.long(ENCODING.id);
    const first = dictionaries.get(id);
    if (!first) dictionaries.set(id, values);
    else if (!sameType(first.type, values.type)) throw damaged(`fields of different types share dictionary ${id}`);
    const stored = integerType(encoding.table(ENCODING.indexType));
    return {
      ...values,
      form: arrowForm({ ...values.form, extension: undefined }),
      stored,
      children: [],
      dictionary: { id, values: first ?? values },
    };
  };
  return { fields: schema.tables(SCHEMA.fields).map((field) => readField(field, 0)), dictionaries };
}

function plainField(field: FlatTable, children: readonly StoredField[]): StoredField {
  const name = field.string(FIELD.name);
  const stored = readStoredType(field.byte(FIELD.typeId), () => field.required(FIELD.type, `the type of "${name}"`));
  if (!childrenFit(stored, children)) throw damaged(`the children of field "${name}" do not fit its type`);
  const metadata = new Map(field.tables(FIELD.metadata).map((pair) => [pair.string(0), pair.string(1)]));
  const type = 'arrowType' in stored ? typeFromArrow(stored.arrowType, metadata) : nestedType(stored, children);
  const unreadable = type ? children.find((child) => child.unreadable)?.unreadable : spell(stored);
  const form = unreadable ? undefined : formOf(stored, children, metadata);
  return { name, type: type && !unreadable ? type : UNREADABLE, form, stored, children, unreadable };
}

function childrenFit(stored: StoredType, children: readonly StoredField[]): boolean {
  const [first] = children;
  switch (stored.kind) {
    case 'struct':
    case 'sparse union':
    case 'dense union':
      return true;
    case 'list':
    case 'list view':
    case 'fixed list':
      return children.length === 1;
    case 'map':
      return children.length === 1 && first.stored.kind === 'struct' && first.children.length === 2;
    case 'run ends':
      return children.length === 2 && !first.dictionary && ['i16', 'i32', 'i64'].includes(first.type.kind);
    default:
      return children.length === 0;
  }
}

function formOf(stored: StoredType, children: readonly StoredField[], metadata: FieldMetadata): ArrowForm | undefined {
  if (stored.kind === 'run ends') return children[1].form;
  return arrowForm({
    isNull: stored.kind === 'null',
    listSize: stored.kind === 'fixed list' ? stored.size : undefined,
    extension: carriedExtension(metadata),
    parts: (stored.kind === 'map' ? children[0].children : children).map(({ form }) => form),
  });
}

function nestedType({ kind }: StoredType, children: readonly StoredField[]): DataType | undefined {
  switch (kind) {
    case 'struct':
      return { kind, fields: children.map(({ name, type }) => ({ name, type })), nullable: true };
    case 'list':
    case 'list view':
    case 'fixed list':
      return { kind: 'list', element: children[0].type, nullable: true };
    case 'map':
      return { kind, key: children[0].children[0].type, value: children[0].children[1].type, nullable: true };
    case 'run ends':
      return children[1].type;
    default:
      return undefined;
  }
}

function spell(stored: StoredType): string {
  return 'arrowType' in stored ? String(stored.arrowType) : stored.kind;
}
