import { readVarInt } from 'hyparquet/src/thrift.js';
import { routine } from '../../../wasm/function-builder.js';
import { i32 } from '../../../wasm/operands.js';
import { viewOf } from '../../arrow/buffers/views.js';
import { copyWide, failIf } from './moves.js';
import { workspace } from './workspace.js';

/** The longest element that takes two vector moves. */
const SHORT = 32;
/** A literal's tag from this on says how many bytes hold its length. */
const LONG_LITERAL = 60;

/** Whether the elements fill the output exactly. Only the last can overrun either end, and by at most 64 bytes. */
const expand = routine('expand', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [input, inputEnd, output, outputEnd]) => {
  const [read, write] = [fn.variable(input), fn.variable(output)];
  fn.block((done) =>
    fn.loop((next) => {
      fn.jumpIf(read.geU(inputEnd), done);
      fn.jumpIf(write.geU(outputEnd), done);
      const tag = fn.let(read.loadByte());
      const [kind, upper, word] = [fn.let(tag.and(3)), fn.let(tag.shrU(2)), fn.let(read.loadI32(1))];
      const length = fn.let(kind.eq(1).select(upper.and(7).add(4), upper.add(1)));
      const near = fn.let(kind.eq(1).select(tag.shrU(5).shl(8).or(word.and(0xff)), word.and(0xffff)));

      // Literals and copies alternate unpredictably, so the common ones of both share a path without branches.
      fn.block((unusual) => {
        fn.jumpIf(length.gtU(SHORT), unusual);
        fn.jumpIf(kind.eq(3), unusual);
        fn.jumpIf(kind.select(near, length).ltU(length), unusual);
        fn.jumpIf(kind.select(near, kind).gtU(write.sub(output)), unusual);
        const from = fn.let(kind.select(write.sub(near), read.add(1)));
        fn.store(write, 0, from.loadV128());
        fn.if(length.gtU(16), () => fn.store(write, 16, from.loadV128(16)));
        read.set(read.add(kind.select(kind, upper.add(1))).add(1));
        write.set(write.add(length));
        fn.jump(next);
      });

      fn.if(kind.isZero(), () => {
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
        fn.jump(next);
      });

      const distance = fn.let(kind.eq(3).select(word, near));
      failIf(fn, distance.sub(1).geU(write.sub(output)), 0);
      const from = fn.let(write.sub(distance));
      fn.if(
        distance.geU(8),
        () => fn.for(i32(0), length, 8, (at) => fn.store(write.add(at), 0, from.add(at).loadI64())),
        () => fn.for(i32(0), length, 1, (at) => fn.storeByte(write.add(at), 0, from.add(at).loadByte())),
      );
      read.set(read.add(kind.eq(3).select(i32(5), kind.add(1))));
      write.set(write.add(length));
      fn.jump(next);
    }),
  );
  fn.return(read.eq(inputEnd).and(write.eq(outputEnd)));
});

/** The result is a view of the workspace. */
export function decompressSnappy(input: Uint8Array, size: number): Uint8Array {
  const header = { view: viewOf(input), offset: 0 };
  if (readVarInt(header) !== size) throw new Error('wrong length');
  const start = workspace.put(input);
  const output = workspace.allocate(size);
  if (!workspace.run(expand, start + header.offset, start + input.length, output, output + size)) {
    throw new Error('invalid data');
  }
  return workspace.view(output, size);
}
