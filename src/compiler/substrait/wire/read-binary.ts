import {
  create,
  type DescField,
  type DescMessage,
  type Message,
  type MessageShape,
  ScalarType,
} from '@bufbuild/protobuf';
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { type Expression, ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { RelCommon_HintSchema } from '../../../gen/substrait/common_pb.js';
import { MillraceError } from '../../../ir/errors.js';
import type { Steps } from '../../../ir/steps.js';
import { refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from '../changed-fields.js';
import { invalid, unsupported } from '../plan-errors.js';
import type { MessageCount } from './message-count.js';
import { addField, fieldsOf, getField, placeOf } from './message-fields.js';

interface Input {
  readonly bytes: Uint8Array;
  readonly reader: BinaryReader;
  readonly count: MessageCount;
  /** Held back until the end, because bytes that are no plan at all also look like unknown fields. */
  unknownField?: MillraceError;
}

/** A message that takes the fields that are read. */
export interface Target {
  readonly desc: DescMessage;
  readonly message: Message;
  readonly place: string;
  readonly depth: number;
}

interface Open extends Target {
  readonly end: number;
}

type ScalarReader = readonly [WireType, (reader: BinaryReader) => unknown];

const SCALARS: Partial<Record<ScalarType, ScalarReader>> = {
  [ScalarType.BOOL]: [WireType.Varint, (reader) => reader.bool()],
  [ScalarType.INT32]: [WireType.Varint, (reader) => reader.int32()],
  [ScalarType.UINT32]: [WireType.Varint, (reader) => reader.uint32()],
  [ScalarType.INT64]: [WireType.Varint, (reader) => reader.int64()],
  [ScalarType.UINT64]: [WireType.Varint, (reader) => reader.uint64()],
  [ScalarType.FLOAT]: [WireType.Bit32, (reader) => reader.float()],
  [ScalarType.DOUBLE]: [WireType.Bit64, (reader) => reader.double()],
  [ScalarType.STRING]: [WireType.LengthDelimited, (reader) => reader.string(true)],
  [ScalarType.BYTES]: [WireType.LengthDelimited, (reader) => reader.bytes().slice()],
};

const MALFORMED = 'the plan is cut off or is neither Substrait protobuf nor JSON';
const NESTED_TAG = (ExpressionSchema.field.nested.number << 3) | WireType.LengthDelimited;

/**
 * Reads protobuf bytes. The library's own decoder checks neither wire types nor that a field ends inside its
 * message, so it would misread a field whose type has changed. This one checks both, and refuses unknown fields.
 */
export function* readBinary<Desc extends DescMessage>(
  desc: Desc,
  bytes: Uint8Array,
  count: MessageCount,
): Steps<MessageShape<Desc>> {
  const message = create(desc);
  const unknownField = yield* mergeBinary({ desc, message, place: '', depth: 0 }, bytes, count);
  if (unknownField) throw unknownField;
  return message;
}

/** Adds the fields in `bytes` to a message. Gives the error for the first unknown one. */
export function* mergeBinary(
  { desc, message, place, depth }: Target,
  bytes: Uint8Array,
  count: MessageCount,
): Steps<MillraceError | undefined> {
  const input: Input = { bytes, reader: new BinaryReader(bytes), count };
  yield* readMessage(input, { desc, message, end: bytes.length, place, depth });
  return input.unknownField;
}

/** It keeps its own stack, since a chain of ORs is deeper than JavaScript's. */
function* readMessage(input: Input, outermost: Open): Steps<void> {
  const { reader, count } = input;
  const open = [outermost];
  while (open.length > 0) {
    const top = open[open.length - 1];
    const { end, place } = top;
    if (reader.pos > end) throw invalid(MALFORMED, place, `a field that ends at byte ${reader.pos}`, `at most ${end}`);
    const rest = reader.pos < end ? readField(input, top, open) : void open.pop();
    if (rest) yield* rest;
    if (count.pauseIsDue()) yield;
  }
}

/** Reads a scalar, or adds a message to `open`. A packed list or an old row is left to the steps that it gives. */
function readField(input: Input, parent: Open, open: Open[]): Steps<void> | undefined {
  const { reader } = input;
  const { desc, place } = parent;
  const [number, wireType] = primitive(reader, place, readTag);
  const field = fieldsOf(desc).byNumber.get(number);
  if (field?.message) return openChild(input, parent, field, wireType, open);
  if (field) return readScalars(input, parent, field, wireType);
  primitive(reader, place, () => reader.skip(wireType, number));
  if (!isHint(desc)) input.unknownField ??= unsupported(`unknown field ${number} of ${desc.typeName}`, place);
  return undefined;
}

function openChild(
  input: Input,
  parent: Open,
  field: DescField,
  wire: WireType,
  open: Open[],
): Steps<void> | undefined {
  const place = placeOf(parent.place, parent.message, field);
  if (wire === WireType.Varint) refuseBareTimestamp(field, place);
  if (wire !== WireType.LengthDelimited) throw wrongWireType(wire, WireType.LengthDelimited, place);
  const end = readEnd(input.reader, parent.end, place);
  const desc = field.message!;
  const depth = input.count.enter(desc, parent.depth, place);
  if (field === VIRTUAL_ROWS && input.reader.pos < end && input.bytes[input.reader.pos] === NESTED_TAG) {
    return readOldRow(input, parent, { desc: ExpressionSchema, message: create(ExpressionSchema), end, place, depth });
  }
  // A singular message that occurs twice is merged.
  const earlier = field.fieldKind === 'list' ? undefined : (getField(parent.message, field) as Message | undefined);
  const message = earlier ?? create(desc);
  addField(parent.message, field, message);
  open.push({ desc, message, end, place, depth });
  return undefined;
}

function* readOldRow(input: Input, table: Open, row: Open): Steps<void> {
  yield* readMessage(input, row);
  addField(table.message, VIRTUAL_ROWS, rowFromExpression(row.message as Expression, row.place));
}

function readScalars(input: Input, parent: Open, field: DescField, wire: WireType): Steps<void> | undefined {
  const { message, place } = parent;
  const [expected, read] = SCALARS[field.scalar ?? ScalarType.INT32]!;
  if (wire === expected) return void addField(message, field, primitive(input.reader, place, read));
  if (field.fieldKind === 'list' && wire === WireType.LengthDelimited) return readPacked(input, parent, field, read);
  throw wrongWireType(wire, expected, placeOf(place, message, field));
}

function* readPacked({ reader, count }: Input, parent: Open, field: DescField, read: ScalarReader[1]): Steps<void> {
  const { message, place } = parent;
  const end = readEnd(reader, parent.end, place);
  while (reader.pos < end) {
    addField(message, field, primitive(reader, place, read));
    if (count.pauseIsDue()) yield;
  }
  if (reader.pos > end) throw invalid(MALFORMED, place, `a value that ends at byte ${reader.pos}`, `at most ${end}`);
}

function readTag(reader: BinaryReader): [number, WireType] {
  return reader.tag();
}

/** Reads a length, and returns the position at which it ends. */
function readEnd(reader: BinaryReader, limit: number, place: string): number {
  const length = primitive(reader, place, () => reader.uint32());
  const left = Math.max(0, limit - reader.pos);
  if (length > left) throw invalid(MALFORMED, place, `${left} bytes`, `${length}`);
  return reader.pos + length;
}

function primitive<T>(reader: BinaryReader, place: string, read: (reader: BinaryReader) => T): T {
  const start = reader.pos;
  try {
    return read(reader);
  } catch (cause) {
    if (cause instanceof RangeError && /call stack/i.test(cause.message)) throw cause;
    throw new MillraceError('invalid_plan', MALFORMED, { place: `${place && `${place}, `}byte ${start}`, cause });
  }
}

function wrongWireType(found: WireType, expected: WireType, place: string): MillraceError {
  return invalid(MALFORMED, place, `wire type ${WireType[found]}`, WireType[expected]);
}

function isHint(desc: DescMessage): boolean {
  return desc === RelCommon_HintSchema || desc.parent === RelCommon_HintSchema;
}
