import type { InputColumn } from '../../compiler/codegen/program.js';
import type { TextDictionary } from '../../ir/chunk.js';
import { DICTIONARY_INPUT, RESIDENT, VECTOR } from '../../kernels/emit/structs.js';
import { clearArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';

/** The strings and nested values that may be kept as one dictionary's results. Further ones are computed for each row. */
const RESULT_BYTES = 2 ** 22;

interface Resident {
  readonly id: number;
  /** Of a RESIDENT, followed by the results, the offsets and the text. */
  readonly address: number;
  readonly offsets: number;
  readonly values: number;
  /** The frames that point to it, and the lane while it is the column's latest. */
  holders: number;
}

/**
 * The dictionaries that a lane has copied into memory, with what has been computed of their entries. Each column's latest
 * stays for the next task.
 */
export class ResidentDictionaries {
  /** By pipeline and column. */
  private readonly latest = new Map<string, Resident>();
  /** By the address of the INPUT_COLUMN that points to it. */
  private readonly held = new Map<number, Resident>();

  constructor(
    private readonly heap: Heap,
    private readonly zero: (address: number, length: number) => void,
  ) {}

  /** Makes the column of a frame, whose VECTOR has been filled, read through the dictionary if there is one. */
  attach(pipeline: string, frame: number, input: InputColumn, dictionary: TextDictionary | undefined): void {
    const { heap } = this;
    const column = frame + input.offset;
    const resident = dictionary && this.residentOf(`${pipeline} ${input.offset}`, dictionary, input.perEntry!.bytes);
    if (resident) resident.holders++;
    this.detach(column);
    heap.set(column + DICTIONARY_INPUT.codes, resident ? heap.get(column + VECTOR.values) : 0);
    heap.set(column + DICTIONARY_INPUT.resident, resident?.address ?? 0);
    heap.set(column + DICTIONARY_INPUT.slots, dictionary?.offsets.length ?? 0);
    if (!resident) return;
    this.held.set(column, resident);
    heap.set(column + VECTOR.values, resident.values);
    heap.set(column + VECTOR.offsets, resident.offsets);
  }

  detach(column: number): void {
    this.letGo(this.held.get(column));
    this.held.delete(column);
  }

  private residentOf(key: string, { id, values, offsets }: TextDictionary, bytesPerEntry: number): Resident {
    const { heap } = this;
    const known = this.latest.get(key);
    if (known?.id === id) return known;
    this.latest.delete(key);
    this.letGo(known);
    // There is one offset more than entries, and one slot more, for null.
    const zeroed = RESIDENT.bytes + offsets.length * bytesPerEntry;
    const address = heap.allocate(zeroed + offsets.byteLength + values.length);
    const resident = {
      id,
      address,
      offsets: address + zeroed,
      values: address + zeroed + offsets.byteLength,
      holders: 1,
    };
    this.zero(address, zeroed);
    heap.set(address + RESIDENT.room, RESULT_BYTES);
    heap.bytes.set(new Uint8Array(offsets.buffer, offsets.byteOffset, offsets.byteLength), resident.offsets);
    heap.bytes.set(values, resident.values);
    this.latest.set(key, resident);
    return resident;
  }

  private letGo(resident: Resident | undefined): void {
    if (!resident || --resident.holders > 0) return;
    clearArena(this.heap, resident.address + RESIDENT.heap);
    this.heap.release(resident.address);
  }
}
