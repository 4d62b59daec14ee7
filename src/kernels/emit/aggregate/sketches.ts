import type { AggregateCall } from '../../../ir/relations.js';
import { type DataType, isText } from '../../../ir/types.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { FORMAT, NOT_A_SKETCH, RANK_BITS, REGISTERS } from '../../aggregate/hyperloglog.js';
import type { AggregateEmitters, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { append, copyBytes } from '../arena.js';
import { type Bytes, bytes, type Datum, int, shapeOfType, unlessNull } from '../datum.js';
import { I64_RANGE } from '../ranges.js';
import { FRAME, LANE_STATE } from '../structs.js';
import { foldHash } from './fold-hash.js';
import { withWorkspace } from './records.js';
import {
  addHash,
  addRegisters,
  eachHash,
  estimateByRegisters,
  estimateCount,
  OCCUPIED,
  SKETCH,
  uniteSketches,
} from './sketch-routines.js';
import { sortRecords } from './sort-records.js';
import { valueHash } from './value-hash.js';

export const SKETCH_EMITTERS: AggregateEmitters = {
  approx_count_distinct: (call) => (isCount(call) && isHashed(call) ? sketching(addValue, estimated) : undefined),
  hyperloglog_count: (call) =>
    isCount(call) ? sketching(addFolded(call.args[0].type), estimatedByRegisters) : undefined,
  distinct_sketch: (call) => (isHashed(call) ? sketching(addValue, encoded) : undefined),
  distinct_sketch_union: () => sketching(addEncoded, encoded),
  distinct_sketch_count: (call) => (call.type.kind === 'i64' ? sketching(addEncoded, estimated) : undefined),
};

function isCount({ type }: AggregateCall): boolean {
  return type.kind === 'i64' || type.kind === 'u64';
}

function isHashed({ args: [{ type }] }: AggregateCall): boolean {
  return isText(type) || !['bytes', 'nested'].includes(shapeOfType(type).form);
}

function addValue(context: AggregateContext, sketch: I32, value: Datum, arena: I32): I32 {
  return context.fn.call(addHash, sketch, valueHash(context, value), arena)[0];
}

/** The lowest bits choose the register, and the zeros above them give the rank. A sketch reads both from the top. */
function addFolded(type: DataType): typeof addValue {
  return ({ fn }, sketch, value, arena) => {
    const hash = foldHash(fn, value, type);
    const register = fn.let(hash.and(REGISTERS - 1));
    const zeros = hash
      .divU(REGISTERS)
      .or(1n << BigInt(RANK_BITS))
      .trailingZeros();
    const rank = fn.let(i64(1n << BigInt(RANK_BITS - 1)).shrU(zeros));
    // A set finds its slots by the lowest bits, so they repeat the register's.
    const filler = register.and(rank.sub(rank.ne(0).toI64U()));
    return fn.call(addHash, sketch, register.shl(RANK_BITS).or(rank).or(filler), arena)[0];
  };
}

function addEncoded({ fn, failIf }: AggregateContext, given: I32, value: Datum, arena: I32): I32 {
  const { pointer, length } = value as Bytes;
  const [sketch, body, end] = [fn.variable(given), fn.let(pointer.add(1)), fn.let(pointer.add(length))];
  const addSet = (): void => {
    failIf(length.and(7).ne(1).or(pointer.loadByte().ne(FORMAT.hashes)), NOT_A_SKETCH);
    fn.for(body, end, 8, (at) => {
      const hash = fn.let(at.loadF64().toI64());
      failIf(hash.geU(OCCUPIED).or(hash.toF64().ne(at.loadF64())), NOT_A_SKETCH);
      sketch.set(fn.call(addHash, sketch, hash, arena)[0]);
    });
  };
  fn.if(
    length.eq(1 + REGISTERS).and(pointer.loadByte().eq(FORMAT.registers)),
    () => {
      fn.for(body, end, 1, (at) => failIf(at.loadByte().gtU(RANK_BITS + 1), NOT_A_SKETCH));
      sketch.set(fn.call(addRegisters, sketch, body, arena)[0]);
    },
    addSet,
  );
  return sketch;
}

function sketching(add: typeof addValue, finish: (context: AggregateContext, sketch: I32) => Datum): LayOut {
  return (layout) => {
    const at = layout.reserve(4);
    return {
      update: ({ fn, row, state }, [value], context) =>
        unlessNull(fn, value.isNull, () =>
          fn.store(row, at, add(context, row.loadI32(at), value, state.add(LANE_STATE.heap))),
        ),
      merge(fn, target, source) {
        const last = fn.variable(source.loadI32(at));
        fn.if(last, () => {
          fn.while(last.loadI32(SKETCH.next), () => last.set(last.loadI32(SKETCH.next)));
          fn.store(last, SKETCH.next, target.loadI32(at));
          fn.store(target, at, source.loadI32(at));
        });
      },
      finish: (context, row) =>
        finish(context, context.fn.call(uniteSketches, row.loadI32(at), context.frame.add(FRAME.scratch))[0]),
    };
  };
}

function estimated({ fn }: AggregateContext, sketch: I32): Datum {
  return int(fn.call(estimateCount, sketch)[0], { min: 0n, max: I64_RANGE.max });
}

function estimatedByRegisters(context: AggregateContext, sketch: I32): Datum {
  return withWorkspace(context, i32(SKETCH.bytes + REGISTERS), (spare) =>
    int(context.fn.call(estimateByRegisters, sketch, spare)[0], { min: 0n, max: I64_RANGE.max }),
  );
}

function encoded(context: AggregateContext, sketch: I32): Datum {
  const { fn, frame } = context;
  const isSet = fn.let(sketch.loadI32(SKETCH.slots));
  const length = fn.let(isSet.select(sketch.loadI32(SKETCH.count).shl(3), i32(REGISTERS)).add(1));
  const start = append(fn, frame, FRAME.scratch, length);
  const body = fn.let(start.add(1));
  fn.storeByte(start, 0, isSet.select(i32(FORMAT.hashes), i32(FORMAT.registers)));
  const listHashes = (): void => {
    const end = fn.variable(body);
    eachHash(fn, sketch, (hash) => {
      fn.store(end, 0, hash.toF64());
      end.set(end.add(8));
    });
    sortRecords(context, { start: body, end }, 8, (a, b) => a.loadF64().lt(b.loadF64()));
  };
  fn.if(isSet, listHashes, () => copyBytes(fn, body, sketch.add(SKETCH.bytes), i32(REGISTERS)));
  return bytes(start, length);
}
