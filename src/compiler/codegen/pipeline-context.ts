import type { Call, Expression } from '../../ir/expressions.js';
import type { AggregateFunction, ScalarFunction } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import { aggregateById } from '../../kernels/aggregate-registry.js';
import type { Datum } from '../../kernels/emit/datum.js';
import type { Dictionary } from '../../kernels/emit/dictionary.js';
import type { EmitterSet } from '../../kernels/emit/emitters.js';
import type { StaticData } from '../../kernels/emit/static-data.js';
import { FRAME } from '../../kernels/emit/structs.js';
import { scalarById } from '../../kernels/scalar-registry.js';
import type { FunctionBuilder, Gap, Label } from '../../wasm/function-builder.js';
import type { ModuleBuilder } from '../../wasm/module-builder.js';
import type { I32, I64 } from '../../wasm/operands.js';
import type { ScanConditions } from '../pipelines/scan-conditions.js';
import type { HostSite, ParameterSlot, ScalarSite } from './program.js';

/** What all of a query's functions share. */
export interface ModuleContext {
  readonly limits: Limits;
  readonly emitters: EmitterSet;
  readonly module: ModuleBuilder;
  readonly data: StaticData;
  /** By id. */
  readonly parameters: Map<number, ParameterSlot>;
  readonly sites: HostSite[];
  readonly functions: Map<string, ScalarFunction | AggregateFunction>;
  /** Records that the pipeline being written leaves WebAssembly for this function. */
  noteHostCall(name: string): void;
  /** A name that no other function of the module has. */
  newName(stem: string): string;
  /** One for each array of strings, so that two scans of a column have the same codes. */
  dictionary(strings: readonly string[]): Dictionary;
}

/** What a pipeline's code needs of the task that runs it. It is complete once the postponed parts are written. */
export interface TaskNeeds {
  frameBytes: number;
  callsUserCode: boolean;
}

/** Computes calls for many rows at once. */
export interface CallBatcher {
  /** `alone` emits the call for just the current row. */
  call(call: Call, site: ScalarSite, args: readonly Datum[], alone: () => Datum): Datum;
  /** Lets only one of the rows that want an ENTRY_RESULT of the RESIDENT, if there is one, go on to ask for it. */
  claim(resident: I32, result: I32): void;
}

/** Emits the load of a column in the reader's function. */
export type Load = (reader: PipelineContext) => Datum;

/** What a column's id stands for, from one point of a function on. */
export interface Binding {
  readonly load: Load;
  /** Whether it reads only the frame and other columns, so that outlined parts can use it too. */
  readonly isPortable: boolean;
  readonly time: number;
  readonly previous?: Binding;
  /** Where it was last put in the frame for a part. */
  stashed?: { readonly at: Point; readonly load: Load };
}

/** A place in a function to come back to. Its time tells which bindings hold there. */
export interface Point {
  readonly gap: Gap;
  readonly time: number;
}

/** The function of one pipeline while it is being written, and the current row in it. */
export class PipelineContext {
  /** The conjuncts that every row has passed before it enters the pipeline's steps. */
  readonly decided = new Set<Expression>();
  /** Present in the pipeline's own function, while its loop is written. */
  batcher: CallBatcher | undefined;
  /** For each of the row's columns that may carry a dictionary: emits an expression of it once for each entry. */
  readonly entries = new Map<number, (expression: Expression, compute: () => Datum) => Datum>();
  private readonly bindings = new Map<number, Binding>();
  private clock = 0;
  private readonly known = new Map<Expression | string | number, { datum: Datum; scope: Label }>();

  constructor(
    readonly shared: ModuleContext,
    readonly fn: FunctionBuilder,
    readonly frame: I32,
    /** The lane's state in the breaker that the pipeline feeds. */
    readonly state: I32,
    readonly needs: TaskNeeds,
    /** Present where the source's guarantees may prove some of the pipeline's conditions. */
    readonly conditions?: ScanConditions,
  ) {}

  /** The offset of `length` new bytes in the frame, which are zero when a task starts. */
  reserve(length: number): number {
    const offset = this.needs.frameBytes;
    this.needs.frameBytes += Math.ceil(length / 8) * 8;
    return offset;
  }

  /** The id by which a site calls the function. A site `isRare` if inline code takes the ordinary rows. */
  use(fn: ScalarFunction | AggregateFunction, isRare = false): string {
    if (!isRare) this.shared.noteHostCall(fn.name);
    if (scalarById(fn.id) !== fn && aggregateById(fn.id) !== fn) {
      this.shared.functions.set(fn.id, fn);
      this.needs.callsUserCode = true;
    }
    return fn.id;
  }

  /** Makes a column readable. It is loaded only on the paths that use it. */
  bind(id: number, load: Load, isPortable = false): void {
    this.bindings.set(id, { load, isPortable, time: this.clock, previous: this.bindings.get(id) });
    this.known.delete(id);
    this.entries.delete(id);
  }

  bindPortably(id: number, load: Load): void {
    this.bind(id, load, true);
  }

  here(): Point {
    return { gap: this.fn.gap(), time: this.clock++ };
  }

  bindingOf(id: number, time = Infinity): Binding {
    let binding = this.bindings.get(id);
    while (binding && binding.time > time) binding = binding.previous;
    return binding ?? this.unbound(id);
  }

  column(id: number): Datum {
    return this.remember(id, () => this.bindingOf(id).load(this));
  }

  /** Emits `compute` unless every path to here has already run it. */
  remember(key: Expression | string | number, compute: () => Datum): Datum {
    const earlier = this.known.get(key);
    if (earlier?.scope.open) return earlier.datum;
    const datum = compute();
    this.known.set(key, { datum, scope: this.fn.scope });
    return datum;
  }

  /** Takes the next position in the pipeline's order. */
  nextSequence(): I64 {
    const sequence = this.fn.let(this.frame.loadI64(FRAME.sequence));
    this.fn.store(this.frame, FRAME.sequence, sequence.add(1));
    return sequence;
  }

  protected unbound(id: number): Binding {
    throw new Error(`column #${id} is not in scope`);
  }
}
