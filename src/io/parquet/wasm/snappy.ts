import { readVarInt } from 'hyparquet/src/thrift.js';
import {
  type FunctionBuilder,
  type Label,
  type Routine,
  routine,
  type Variable,
} from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { viewOf } from '../../arrow/buffers/views.js';
import { copyWide, failIf } from './moves.js';
import { workspace } from './workspace.js';

/** The longest element that takes two vector moves. */
const SHORT = 32;
/** A literal's tag from this on says how many bytes hold its length. */
const LONG_LITERAL = 60;

/** The element at `read`, whose output goes to `write`. */
interface Element {
  readonly read: Variable<I32>;
  readonly write: Variable<I32>;
  /** How far back a copy may reach. */
  readonly written: I32;
  /** 0 for a literal, and for a copy 1, 2 or 3 as its distance takes 1, 2 or 4 bytes. */
  readonly kind: I32;
  /** The rest of the tag. */
  readonly upper: I32;
  /** The four bytes after the tag. */
  readonly word: I32;
}

/** Expands a common element and jumps to `next`, or leaves it alone and jumps to `unusual`. */
type Shortcut = (fn: FunctionBuilder, element: Element, next: Label, unusual: Label) => void;

const nearLength = ({ upper }: Element): I32 => upper.and(7).add(4);
const nearDistance = ({ upper, word }: Element): I32 => upper.shrU(3).shl(8).or(word.and(0xff));

/** In numbers, literals and copies alternate in a pattern that the processor learns. */
const branching: Shortcut = (fn, element, next, unusual) => {
  const { read, write, written, kind, upper, word } = element;
  const advance = (size: I32 | number, length: I32): void => {
    read.set(read.add(size));
    write.set(write.add(length));
    fn.jump(next);
  };
  const copy = (size: number, length: I32, distance: I32): void => {
    fn.jumpIf(distance.ltU(length), unusual);
    fn.jumpIf(distance.gtU(written), unusual);
    const from = fn.let(write.sub(distance));
    fn.store(write, 0, from.loadV128());
    if (size > 2) fn.for(i32(16), length, 16, (at) => fn.store(write.add(at), 0, from.add(at).loadV128()));
    advance(size, length);
  };
  fn.if(kind.isZero(), () => {
    fn.jumpIf(upper.geU(16), unusual);
    fn.store(write, 0, read.loadV128(1));
    advance(upper.add(2), upper.add(1));
  });
  fn.if(kind.eq(1), () => copy(2, fn.let(nearLength(element)), fn.let(nearDistance(element))));
  fn.if(kind.eq(2), () => copy(3, fn.let(upper.add(1)), fn.let(word.and(0xffff))));
};

/** In text they do not, so all kinds share one path. */
const branchless: Shortcut = (fn, element, next, unusual) => {
  const { read, write, written, kind, upper, word } = element;
  const length = fn.let(kind.eq(1).select(nearLength(element), upper.add(1)));
  const distance = fn.let(kind.eq(1).select(nearDistance(element), word.and(0xffff)));
  fn.jumpIf(length.gtU(SHORT), unusual);
  fn.jumpIf(kind.eq(3), unusual);
  fn.jumpIf(kind.select(distance, length).ltU(length), unusual);
  fn.jumpIf(kind.select(distance, kind).gtU(written), unusual);
  const from = fn.let(kind.select(write.sub(distance), read.add(1)));
  fn.store(write, 0, from.loadV128());
  fn.store(write, 16, from.loadV128(16));
  read.set(read.add(kind.select(kind, upper.add(1))).add(1));
  write.set(write.add(length));
  fn.jump(next);
};

function anyLiteral(fn: FunctionBuilder, { read, write, upper, word }: Element, inputEnd: I32, outputEnd: I32): void {
  const last = fn.variable(upper);
  read.set(read.add(1));
  fn.if(upper.geU(LONG_LITERAL), () => {
    const size = fn.let(upper.sub(LONG_LITERAL - 1));
    last.set(word.and(i32(-1).shrU(i32(32).sub(size.shl(3)))));
    read.set(read.add(size));
  });
  failIf(fn, read.gtU(inputEnd).or(last.geU(inputEnd.sub(read))), 0);
  failIf(fn, last.geU(outputEnd.sub(write)), 0);
  copyWide(fn, read, write, last.add(1));
  read.set(read.add(last).add(1));
  write.set(write.add(last).add(1));
}

function anyCopy(fn: FunctionBuilder, element: Element): void {
  const { read, write, written, kind, upper, word } = element;
  const length = fn.let(kind.eq(1).select(nearLength(element), upper.add(1)));
  const distance = fn.let(kind.eq(1).select(nearDistance(element), kind.eq(2).select(word.and(0xffff), word)));
  failIf(fn, distance.sub(1).geU(written), 0);
  const from = fn.let(write.sub(distance));
  fn.if(
    distance.geU(8),
    () => fn.for(i32(0), length, 8, (at) => fn.store(write.add(at), 0, from.add(at).loadI64())),
    () => fn.for(i32(0), length, 1, (at) => fn.storeByte(write.add(at), 0, from.add(at).loadByte())),
  );
  read.set(read.add(kind.eq(3).select(i32(5), kind.add(1))));
  write.set(write.add(length));
}

/** Tells whether the elements fill the output exactly. Only the last can overrun either end, by at most 64 bytes. */
function expander(name: string, shortcut: Shortcut): Routine {
  return routine(name, ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [input, inputEnd, output, outputEnd]) => {
    const [read, write] = [fn.variable(input), fn.variable(output)];
    fn.block((done) =>
      fn.loop((next) => {
        fn.jumpIf(read.geU(inputEnd), done);
        fn.jumpIf(write.geU(outputEnd), done);
        const tag = fn.let(read.loadByte());
        const [kind, upper] = [fn.let(tag.and(3)), fn.let(tag.shrU(2))];
        const element = { read, write, written: write.sub(output), kind, upper, word: fn.let(read.loadI32(1)) };
        fn.block((unusual) => shortcut(fn, element, next, unusual));
        fn.if(
          kind,
          () => anyCopy(fn, element),
          () => anyLiteral(fn, element, inputEnd, outputEnd),
        );
        fn.jump(next);
      }),
    );
    fn.return(read.eq(inputEnd).and(write.eq(outputEnd)));
  });
}

const expandNumbers = expander('expandNumbers', branching);
const expandText = expander('expandText', branchless);

/** The result is a view of the workspace. */
export function decompressSnappy(input: Uint8Array, size: number, isText = false): Uint8Array {
  const header = { view: viewOf(input), offset: 0 };
  if (readVarInt(header) !== size) throw new Error('wrong length');
  const start = workspace.put(input);
  const output = workspace.allocate(size);
  if (
    !workspace.run(
      isText ? expandText : expandNumbers,
      start + header.offset,
      start + input.length,
      output,
      output + size,
    )
  ) {
    throw new Error('invalid data');
  }
  return workspace.view(output, size);
}
