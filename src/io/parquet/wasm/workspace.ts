import { MillraceError } from '../../../ir/errors.js';
import type { Routine } from '../../../wasm/function-builder.js';
import { MAX_PAGES, ModuleBuilder, PAGE_BYTES } from '../../../wasm/module-builder.js';

/** Routines may read and write this far past the end of anything allocated, which lets them move whole vectors. */
const SLACK = 128;
const FIRST_BYTES = 2 ** 23;
/** A memory that an unusual page has made larger is given up afterwards. */
const KEPT_BYTES = 2 ** 26;
const MOST_BYTES = (MAX_PAGES - 1) * PAGE_BYTES;

type Exported = (...args: readonly (number | bigint)[]) => number;

interface Resident {
  readonly parts: readonly Uint8Array[];
  readonly addresses: readonly number[];
  readonly end: number;
}

const NOTHING: Resident = { parts: [], addresses: [], end: 0 };

/**
 * The memory in which a thread decodes one page. Addresses and views hold until the next `begin`, so nothing may wait
 * between that and copying the result out.
 */
class Workspace {
  private readonly modules = new Map<Routine, WebAssembly.Module>();
  private readonly functions = new Map<Routine, Exported>();
  private memory?: WebAssembly.Memory;
  private bytes = new Uint8Array();
  private top = 0;
  private resident = NOTHING;

  /** Frees everything, and puts `parts` in. That costs nothing if the page before had the same array of them. */
  begin(parts: readonly Uint8Array[] = []): void {
    if (this.bytes.length > KEPT_BYTES) {
      this.top = 0;
      this.move(FIRST_BYTES);
    } else if (parts === this.resident.parts) {
      this.top = this.resident.end;
      return;
    }
    this.top = 0;
    this.resident = NOTHING;
    this.resident = { parts, addresses: parts.map((part) => this.put(part)), end: this.top };
  }

  allocate(length: number): number {
    const address = this.top;
    const end = address + Math.ceil(length / 16) * 16 + SLACK;
    if (!(end <= MOST_BYTES)) throw new MillraceError('limit', 'a Parquet page needs more than 4 GiB to be decoded');
    if (end > this.bytes.length) this.move(Math.min(Math.max(FIRST_BYTES, 1.5 * end), MOST_BYTES));
    this.top = end;
    return address;
  }

  /** The address of these bytes, which are copied in unless they are here already. */
  put(source: Uint8Array): number {
    if (source.buffer === this.bytes.buffer) return source.byteOffset;
    const known = this.resident.parts.indexOf(source);
    if (known >= 0) return this.resident.addresses[known];
    const address = this.allocate(source.length);
    this.bytes.set(source, address);
    return address;
  }

  view(address: number, length: number): Uint8Array {
    return this.bytes.subarray(address, address + length);
  }

  copyOut(address: number, length: number): Uint8Array {
    return new Uint8Array(this.view(address, length));
  }

  /** The same bytes, safe to keep. */
  keep(source: Uint8Array): Uint8Array {
    return source.buffer === this.bytes.buffer ? new Uint8Array(source) : source;
  }

  /** Each routine is compiled when the thread first needs it. */
  run(routine: Routine, ...args: readonly (number | bigint)[]): number {
    return (this.functions.get(routine) ?? this.instantiate(routine))(...args);
  }

  private instantiate(routine: Routine): Exported {
    if (!this.modules.has(routine)) {
      const builder = new ModuleBuilder([], false);
      builder.include(routine);
      this.modules.set(routine, new WebAssembly.Module(builder.encode()));
    }
    const { exports } = new WebAssembly.Instance(this.modules.get(routine)!, { env: { memory: this.memory! } });
    const exported = exports[routine.name] as Exported;
    this.functions.set(routine, exported);
    return exported;
  }

  /** Growing a memory would empty the views of it, so a new one takes its place. */
  private move(length: number): void {
    const used = this.bytes.subarray(0, this.top);
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(length / PAGE_BYTES), maximum: MAX_PAGES });
    this.bytes = new Uint8Array(this.memory.buffer);
    this.bytes.set(used);
    this.functions.clear();
  }
}

export const workspace = new Workspace();
