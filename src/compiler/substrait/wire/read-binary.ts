import {
  create,
  type DescField,
  type DescMessage,
  type Message,
  type MessageShape,
  ScalarType,
} from '@bufbuild/protobuf';
import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { RelCommon_HintSchema } from '../../../gen/substrait/common_pb.js';
import { MillraceError } from '../../../ir/errors.js';
import { invalid, unsupported } from '../plan-errors.js';
import { refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from './changed-fields.js';
import { MessageCount } from './message-count.js';
import { addField, fieldsOf, getField, placeOf } from './message-fields.js';

interface Input {
  readonly bytes: Uint8Array;
  readonly reader: BinaryReader;
  readonly count: MessageCount;
  /** Held back until the end, because bytes that are no plan at all also look like unknown fields. */
  unknownField?: MillraceError;
}

/** A message whose fields are being read. */
interface Open {
  readonly desc: DescMessage;
  readonly message: Message;
  readonly end: number;
  readonly place: string;
  readonly depth: number;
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
export function readBinary<Desc extends DescMessage>(desc: Desc, bytes: Uint8Array): MessageShape<Desc> {
  const input: Input = { bytes, reader: new BinaryReader(bytes), count: new MessageCount() };
  const message = create(desc);
  readMessage(input, { desc, message, end: bytes.length, place: '', depth: 0 });
  if (input.unknownField) throw input.unknownField;
  return message;
}

/** It keeps its own stack, since a chain of ORs is deeper than JavaScript's. */
function readMessage(input: Input, outermost: Open): void {
  const open = [outermost];
  while (open.length > 0) {
    const child = readUpToChild(input, open[open.length - 1]);
    if (child) open.push(child);
    else open.pop();
  }
}

function readUpToChild(input: Input, open: Open): Open | undefined {
  const { reader } = input;
  const { desc, message, end, place } = open;
  const { byNumber } = fieldsOf(desc);
  while (reader.pos < end) {
    const [number, wireType] = primitive(reader, place, () => reader.tag());
    const field = byNumber.get(number);
    if (field === undefined) {
      primitive(reader, place, () => reader.skip(wireType, number));
      if (!isHint(desc)) input.unknownField ??= unsupported(`unknown field ${number} of ${desc.typeName}`, place);
    } else if (field.message === undefined) readScalars(reader, message, field, wireType, end, place);
    else {
      const child = openChild(input, open, field, wireType);
      if (child) return child;
    }
  }
  if (reader.pos > end) throw invalid(MALFORMED, place, `a field that ends at byte ${reader.pos}`, `at most ${end}`);
  return undefined;
}

/** Gives nothing for a child that it has read whole. */
function openChild(input: Input, parent: Open, field: DescField, wire: WireType): Open | undefined {
  const place = placeOf(parent.place, parent.message, field);
  if (wire === WireType.Varint) refuseBareTimestamp(field, place);
  if (wire !== WireType.LengthDelimited) throw wrongWireType(wire, WireType.LengthDelimited, place);
  const end = readEnd(input.reader, parent.end, place);
  const desc = field.message!;
  const depth = input.count.enter(desc, parent.depth, place);
  if (field === VIRTUAL_ROWS && input.reader.pos < end && input.bytes[input.reader.pos] === NESTED_TAG) {
    const expression = create(ExpressionSchema);
    readMessage(input, { desc: ExpressionSchema, message: expression, end, place, depth });
    addField(parent.message, field, rowFromExpression(expression, place));
    return undefined;
  }
  // A singular message that occurs twice is merged.
  const earlier = field.fieldKind === 'list' ? undefined : (getField(parent.message, field) as Message | undefined);
  const message = earlier ?? create(desc);
  addField(parent.message, field, message);
  return { desc, message, end, place, depth };
}

function readScalars(
  reader: BinaryReader,
  message: Message,
  field: DescField,
  wire: WireType,
  limit: number,
  place: string,
): void {
  const [expected, read] = SCALARS[field.scalar ?? ScalarType.INT32]!;
  if (wire === expected) return addField(message, field, primitive(reader, place, read));
  const packed = field.fieldKind === 'list' && wire === WireType.LengthDelimited;
  if (!packed) throw wrongWireType(wire, expected, placeOf(place, message, field));
  const end = readEnd(reader, limit, place);
  while (reader.pos < end) addField(message, field, primitive(reader, place, read));
  if (reader.pos > end) throw invalid(MALFORMED, place, `a value that ends at byte ${reader.pos}`, `at most ${end}`);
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
