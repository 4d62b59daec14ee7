import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { notDistinct } from '../compare.js';
import type { Datum } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { hashKeys } from '../hash.js';
import { FRAME } from '../structs.js';
import type { Elements } from './elements.js';

const SLOT_BYTES = 4;

/** Up to this length nothing is hashed, so a probe is a scan from the first slot. */
const LONGEST_SCANNED = 4;

/** Some elements of one list, in a hash table in the scratch arena. A slot holds 0, or an element's offset plus 1. */
export class ElementSet {
  private readonly slots: I32;
  private readonly mask: I32;

  constructor(
    private readonly context: EmitContext,
    private readonly list: Elements,
  ) {
    const { fn, frame } = context;
    // A power of two, with over twice as many slots as elements.
    const bytes = fn.let(i32(2 * SLOT_BYTES).shl(i32(32).sub(list.length.leadingZeros())));
    this.slots = append(fn, frame, FRAME.scratch, bytes);
    this.mask = fn.let(bytes.sub(SLOT_BYTES));
    fn.for(i32(0), bytes, 8, (at) => fn.store(this.slots.add(at), 0, i64(0)));
  }

  static ofAll(context: EmitContext, list: Elements): ElementSet {
    const set = new ElementSet(context, list);
    list.forEach((element, offset) => set.add(element, offset));
    return set;
  }

  /** Gives whether the list's element at this offset is new. */
  add(element: Datum, offset: I32): I32 {
    const { fn } = this.context;
    const slot = this.slotOf(element);
    const isNew = fn.let(slot.loadI32().not());
    fn.store(slot, 0, offset.add(1));
    return isNew;
  }

  has(value: Datum): I32 {
    return this.slotOf(value).loadI32().ne(0);
  }

  /** The address of the slot that holds the value, or else of the free one for it. */
  private slotOf(value: Datum): I32 {
    const { context, list, slots, mask } = this;
    const { fn } = context;
    const at = fn.variable(i32(0));
    fn.if(list.length.gtU(LONGEST_SCANNED), () => at.set(hashKeys(fn, [value]).and(mask)));
    fn.while(slots.add(at).loadI32(), (found) => {
      fn.jumpIf(notDistinct(fn, list.at(slots.add(at).loadI32().sub(1)), value), found);
      at.set(at.add(SLOT_BYTES).and(mask));
    });
    return fn.let(slots.add(at));
  }
}
