import type { Range } from '../../../ir/types.js';
import { decodeText } from '../../../ir/value-bytes.js';
import { SECOND, SECONDS_PER_DAY } from '../../../values/calendar.js';
import { findTimeZone, type TimeZone, UTC } from '../../../values/time-zone.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { type Bytes, type Datum, type Exact, exactConstant, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { add, narrow, subtract } from '../exact.js';
import { rangeOfSum } from '../ranges.js';
import { changeTick, rangeInTicks } from '../time-units.js';
import { IRREGULAR, SPAN_BITS, ZONE_ENTRY, type ZoneTable, zoneTable } from './zone-table.js';

const OFFSETS: Range = { min: -SECONDS_PER_DAY, max: SECONDS_PER_DAY };
const FORTNIGHT = 14n * SECONDS_PER_DAY;
const FORTNIGHTS_IN_A_YEAR = 26;

export function constantText(datum: Datum): string | undefined {
  const { constant } = datum as Bytes;
  return constant && decodeText(constant, 0, constant.length);
}

/** The zone of an argument that is left out or a constant, unless there is none of that name. */
export function constantZone(argument: Datum | undefined): TimeZone | undefined {
  if (!argument) return UTC;
  const name = constantText(argument);
  return name === undefined ? undefined : findTimeZone(name);
}

/**
 * A zone's wall clock in generated code, for times in ticks of `tick` picoseconds. It answers as `values/time-zone.ts`
 * does, and bails out of the years that its table lacks.
 */
export class Clock {
  private readonly table: ZoneTable | undefined;

  /** `times` holds the instants and local times that it will be asked about. */
  constructor(
    private readonly context: EmitContext,
    private readonly zone: TimeZone,
    private readonly tick: bigint,
    times: Range,
  ) {
    const margin = BigInt(FORTNIGHTS_IN_A_YEAR) * FORTNIGHT;
    const seconds = rangeOfSum(rangeInTicks(times, tick, SECOND), { min: -margin, max: margin });
    this.table = zone.askPlatform && zoneTable(context.data, zone, seconds);
  }

  /** In seconds. */
  offsetAt(instant: Exact): Exact {
    if (!this.table) return exactConstant(this.zone.offsetAt(0n) / SECOND);
    return int(this.lookUp(this.secondOf(instant)), OFFSETS);
  }

  localTime(instant: Exact, offset = this.offsetAt(instant)): Exact {
    return this.moved(add, instant, offset);
  }

  /** A local time that occurs twice is the earlier instant. One that is skipped moves on by the length of the gap. */
  instantOf(local: Exact): Exact {
    const offset = this.table ? int(this.offsetsOf(local).first, OFFSETS) : this.offsetAt(local);
    return this.moved(subtract, local, offset);
  }

  /** The first and the last instant at which the clock shows a time. It bails out of a gap. */
  occurrences(local: Exact): readonly Exact[] {
    if (!this.table) return Array<Exact>(2).fill(this.instantOf(local));
    const { first, last, isSkipped } = this.offsetsOf(local);
    this.context.bailIf(isSkipped);
    return [first, last].map((offset) => this.moved(subtract, local, int(offset, OFFSETS)));
  }

  isDaylightTime(instant: Exact): I32 {
    if (!this.table) return i32(0);
    const { fn } = this.context;
    const second = this.secondOf(instant);
    const offset = this.lookUp(second);
    const isDaylight = fn.variable(i32(0));
    fn.block((standard) => {
      for (const step of [-FORTNIGHT, FORTNIGHT]) {
        fn.block((isLower) => {
          fn.for(i32(1), i32(FORTNIGHTS_IN_A_YEAR + 1), 1, (i) =>
            fn.jumpIf(this.lookUp(second.add(i.toI64().mul(step))).lt(offset), isLower),
          );
          fn.jump(standard);
        });
      }
      isDaylight.set(i32(1));
    });
    return isDaylight;
  }

  /** The offsets of a local time's occurrences. In a gap they are the offset before it. */
  private offsetsOf(local: Exact): { first: I64; last: I64; isSkipped: I32 } {
    const { fn } = this.context;
    const second = this.secondOf(local);
    const [before, after] = [this.lookUp(second.sub(SECONDS_PER_DAY)), this.lookUp(second.add(SECONDS_PER_DAY))];
    const [first, last, isSkipped] = [fn.variable(before), fn.variable(before), fn.variable(i32(0))];
    fn.rarely(before.ne(after), () => {
      const [isBefore, isAfter] = [before, after].map((offset) => fn.let(this.lookUp(second.sub(offset)).eq(offset)));
      last.set(isAfter.select(after, before));
      first.set(isBefore.select(before, last));
      isSkipped.set(isBefore.or(isAfter).not());
    });
    return { first, last, isSkipped };
  }

  private lookUp(instant: I64): I64 {
    const { context } = this;
    const { fn } = context;
    const { address, firstSpan, spans } = this.table!;
    const second = fn.let(instant);
    const index = fn.let(second.shr(SPAN_BITS).sub(i64(firstSpan)));
    context.bailIf(index.geU(spans));
    const entry = fn.let(index.toI32().mul(ZONE_ENTRY.bytes));
    const change = fn.let(entry.loadI32(address + ZONE_ENTRY.change));
    context.bailIf(change.eq(IRREGULAR));
    const inSpan = second.toI32().and(2 ** SPAN_BITS - 1);
    const side = inSpan.geU(change).mul(ZONE_ENTRY.after - ZONE_ENTRY.before);
    return fn.let(entry.add(side).loadInteger(4, true, address + ZONE_ENTRY.before));
  }

  private secondOf(time: Exact): I64 {
    return narrow(this.context, changeTick(this.context, time, this.tick, SECOND)).value;
  }

  private moved(move: typeof add, time: Exact, offset: Exact): Exact {
    if (offset.range.min === 0n && offset.range.max === 0n) return time;
    return move(this.context, time, changeTick(this.context, offset, SECOND, this.tick));
  }
}
