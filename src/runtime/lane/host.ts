import type { HostSite, LocalFunctions } from '../../compiler/codegen/program.js';
import { isValueError, MillraceError, placed } from '../../ir/errors.js';
import type { AggregateFunction, ScalarFunction } from '../../ir/functions.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { MATH_IMPORTS } from '../../kernels/emit/imports.js';
import { FRAME, SLOT } from '../../kernels/emit/structs.js';
import { growArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { batchCaller } from './batch-caller.js';
import { frameFolder } from './frame-folder.js';
import type { Frame } from './frame.js';
import { localStates, OpenStates, PORTABLE_STATES, rowFolder, stateMerger } from './group-lists.js';
import { slotReader, slotWriter } from './slots.js';

/** Finds the built-in functions that a program's sites call, by id. */
export interface BuiltIns {
  scalarById(id: string): ScalarFunction | undefined;
  aggregateById?(id: string): AggregateFunction | undefined;
}

type SiteHandler = (slots: number, frame: number) => void;

/** The functions themselves, since V8 calls those without a JavaScript frame. */
const MATH = Object.fromEntries(MATH_IMPORTS.map((name) => [name, Math[name]]));

/** The JavaScript side of one lane's generated code. */
export class Host {
  /** Those of the running tasks, by address. */
  readonly frames = new Map<number, Frame>();
  private readonly handlers: (SiteHandler | undefined)[] = [];
  private readonly userStates = localStates();
  /** By frame, and then by site. */
  private readonly openStates = new Map<number, Map<HostSite, OpenStates>>();

  constructor(
    private readonly heap: Heap,
    private readonly sites: readonly HostSite[],
    private readonly builtIns: BuiltIns,
    private readonly functions: LocalFunctions,
  ) {}

  /** WebAssembly hands addresses over as signed numbers. */
  get imports(): WebAssembly.Imports {
    const { heap, sites, handlers } = this;
    const callHost = (index: number, slots: number, frame: number, mayFail: number): number => {
      try {
        (handlers[index] ??= this.handlerFor(sites[index]))(slots >>> 0, frame >>> 0);
        return 0;
      } catch (error) {
        if (mayFail && isValueError(error)) return 1;
        throw placed(error, sites[index].place);
      }
    };
    return {
      env: {
        ...MATH,
        memory: heap.memory,
        allocate: (length: number) => heap.allocate(length >>> 0),
        release: (block: number) => heap.release(block >>> 0),
        growArena: (arena: number, length: number) => growArena(heap, arena >>> 0, length >>> 0),
        callHost,
        loadLateColumns: (frame: number, rows: number, count: number) =>
          this.frames.get(frame >>> 0)!.loadLate(rows >>> 0, count),
      },
    };
  }

  /** Hands the states that a task has gathered to their groups. */
  closeStates(frame: number): void {
    for (const states of this.openStates.get(frame)?.values() ?? []) states.close();
    this.openStates.delete(frame);
  }

  /** Forgets those of a task that has failed, before its frame is used again. */
  dropStates(frame: number): void {
    this.openStates.delete(frame);
  }

  private handlerFor(site: HostSite): SiteHandler {
    const { heap } = this;
    if (site.kind === 'failure') throw new MillraceError('execution', site.reason);
    const { id, signature, limits } = site;
    const write = slotWriter(heap, signature.result);
    if (site.kind === 'scalar' || site.kind === 'batch') {
      const scalar = this.builtIns.scalarById(id) ?? (this.functions.get(id) as ScalarFunction);
      if (site.kind === 'batch') return batchCaller(heap, scalar, signature, limits);
      const apply = scalar.implement(signature, limits);
      const read = this.argumentReader(signature.args);
      return (slots, frame) => write(slots, apply(read(slots)), frame + FRAME.scratch);
    }
    const fn = this.builtIns.aggregateById?.(id) ?? (this.functions.get(id) as AggregateFunction);
    if (site.kind === 'frame') {
      const foldFrame = frameFolder(heap, site, fn);
      return (slots, frame) => write(slots, foldFrame(slots), frame + FRAME.scratch);
    }
    const accumulator = fn.implement(signature, limits);
    const store = this.functions.has(id) ? this.userStates : PORTABLE_STATES;
    if (site.kind === 'update') {
      const read = this.argumentReader(signature.args);
      return (slots, frame) => {
        let bySite = this.openStates.get(frame);
        if (!bySite) this.openStates.set(frame, (bySite = new Map()));
        if (!bySite.has(site)) bySite.set(site, new OpenStates(heap, accumulator, store));
        bySite.get(site)!.update(slots, read(slots + 3 * SLOT.bytes));
      };
    }
    const fold = site.kind === 'merge' ? stateMerger(heap, accumulator, store) : rowFolder(heap, site, accumulator);
    return (slots, frame) => write(slots, fold(heap.get(slots)), frame + FRAME.scratch);
  }

  private argumentReader(types: readonly DataType[]): (slots: number) => Value[] {
    const readers = types.map((type) => slotReader(this.heap, type));
    return (slots) => readers.map((read, i) => read(slots + i * SLOT.bytes));
  }
}
