import type { Expression } from '../../ir/expressions.js';
import type { AggregateFunction, ScalarFunction } from '../../ir/functions.js';
import type { Datum } from '../../kernels/emit/datum.js';
import type { Dictionary } from '../../kernels/emit/dictionary.js';
import type { StaticData } from '../../kernels/emit/static-data.js';
import { FRAME } from '../../kernels/emit/structs.js';
import { aggregateById } from '../../kernels/aggregate-registry.js';
import { scalarById } from '../../kernels/scalar-registry.js';
import type { FunctionBuilder, Label } from '../../wasm/function-builder.js';
import type { ModuleBuilder } from '../../wasm/module-builder.js';
import type { I32, I64 } from '../../wasm/operands.js';
import type { ScanConditions } from '../pipelines/scan-conditions.js';
import type { HostSite, ParameterSlot } from './program.js';

/** What all of a query's functions share. */
export interface ModuleContext {
  readonly module: ModuleBuilder;
  readonly data: StaticData;
  readonly parameters: ParameterSlot[];
  readonly sites: HostSite[];
  readonly functions: Map<string, ScalarFunction | AggregateFunction>;
  /** A name that no other function of the module has. */
  newName(stem: string): string;
  /** One for each array of strings, so that two scans of a column have the same codes. */
  dictionary(strings: readonly string[]): Dictionary;
}

/** The function of one pipeline while it is being written, and the current row in it. */
export class PipelineContext {
  frameBytes: number = FRAME.bytes;
  callsUserCode = false;
  /** The conjuncts that every row has passed before it enters the pipeline's steps. */
  readonly decided = new Set<Expression>();
  private readonly loaders = new Map<number, () => Datum>();
  private readonly known = new Map<string | number, { datum: Datum; scope: Label }>();

  constructor(
    readonly shared: ModuleContext,
    readonly fn: FunctionBuilder,
    readonly frame: I32,
    /** The lane's state in the breaker that the pipeline feeds. */
    readonly state: I32,
    /** Present where the source's guarantees may prove some of the pipeline's conditions. */
    readonly conditions?: ScanConditions,
  ) {}

  /** The offset of `length` new bytes in the frame, which are zero when a task starts. */
  reserve(length: number): number {
    const offset = this.frameBytes;
    this.frameBytes += Math.ceil(length / 8) * 8;
    return offset;
  }

  /** The id by which a site calls the function. */
  use(fn: ScalarFunction | AggregateFunction): string {
    if (scalarById(fn.id) !== fn && aggregateById(fn.id) !== fn) {
      this.shared.functions.set(fn.id, fn);
      this.callsUserCode = true;
    }
    return fn.id;
  }

  /** Makes a column readable. It is loaded only on the paths that use it. */
  bind(id: number, load: () => Datum): void {
    this.loaders.set(id, load);
    this.known.delete(id);
  }

  column(id: number): Datum {
    const load = this.loaders.get(id);
    if (!load) throw new Error(`column #${id} is not in scope`);
    return this.remember(id, load);
  }

  /** Emits `compute` unless every path to here has already run it. */
  remember(key: string | number, compute: () => Datum): Datum {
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
}
