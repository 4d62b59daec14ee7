import { layoutOf } from '../../ir/chunk.js';
import { Dictionary } from '../../kernels/emit/dictionary.js';
import { zeroMemory } from '../../kernels/emit/arena.js';
import { IMPORTS } from '../../kernels/emit/imports.js';
import { StaticData } from '../../kernels/emit/static-data.js';
import { JOIN_ROW } from '../../kernels/emit/structs.js';
import { routine } from '../../wasm/function-builder.js';
import { ModuleBuilder } from '../../wasm/module-builder.js';
import type { I32 } from '../../wasm/operands.js';
import { listPipelines } from '../pipelines/list-pipelines.js';
import type { Breaker, Pipeline, Probe, Source, Step, Stream } from '../pipelines/pipeline.js';
import { ScanConditions } from '../pipelines/scan-conditions.js';
import { AggregateCode } from './aggregate-code.js';
import type { BreakerCode } from './breaker-code.js';
import { columnReader, type ColumnReader, emitOutputRow } from './columns.js';
import { emitFilter } from './filter.js';
import { JoinCode } from './join-code.js';
import { MorselLoop } from './morsel-loop.js';
import { type ModuleContext, PipelineContext } from './pipeline-context.js';
import { ProbeEmitter } from './probe.js';
import type {
  BreakerPlan,
  HostSite,
  InputColumn,
  OutputColumn,
  PipelinePlan,
  Program,
  RowCounter,
  SourcePlan,
  StreamPlan,
} from './program.js';
import { emitProject } from './project.js';
import { type Counted, RowCounters } from './row-counters.js';
import { SharedCode } from './shared-code.js';
import { SortCode } from './sort-code.js';
import { Suspension } from './suspension.js';
import { WindowCode } from './window-code.js';

/** Writes one module for a query, with one function for each pipeline. */
export function generateProgram(root: Stream, sharedMemory: boolean, counted?: Counted): Program {
  const ids = new Map(listPipelines(root).map(({ pipeline, id }) => [pipeline, id]));
  const generator = new Generator(new ModuleBuilder(IMPORTS, sharedMemory), ids, counted);
  const plan = generator.stream(root);
  generator.module.include(zeroMemory);
  const { module, data, parameters, sites, functions } = generator;
  return {
    wasm: module.encode(),
    data: data.image(),
    parameters,
    sites,
    functions,
    root: plan,
    hasBreakers: generator.breakers.size > 0,
    largestState: generator.largestState,
    pipelines: root,
    counters: generator.counters,
  };
}

type Sink = (context: PipelineContext) => readonly OutputColumn[] | void;

class Generator implements ModuleContext {
  readonly data = new StaticData();
  readonly parameters: ModuleContext['parameters'] = [];
  readonly sites: HostSite[] = [];
  readonly functions: ModuleContext['functions'] = new Map();
  private readonly dictionaries = new Map<readonly string[], Dictionary>();
  readonly breakers = new Map<Breaker, { code: BreakerCode; plan: BreakerPlan }>();
  readonly counters: RowCounter[] = [];
  largestState = 0;
  private named = 0;

  constructor(
    readonly module: ModuleBuilder,
    private readonly ids: ReadonlyMap<Pipeline, number>,
    private readonly counted: Counted | undefined,
  ) {}

  dictionary(strings: readonly string[]): Dictionary {
    if (!this.dictionaries.has(strings)) this.dictionaries.set(strings, new Dictionary(strings, this.data));
    return this.dictionaries.get(strings)!;
  }

  newName(stem: string): string {
    return `${stem}${++this.named}`;
  }

  stream(stream: Stream): StreamPlan {
    if (stream.kind === 'fetch') {
      const { offset, count, columns } = stream;
      return {
        kind: 'fetch',
        input: this.stream(stream.input),
        layouts: columns.map(({ type }) => layoutOf(type)),
        offset,
        count,
        counted: this.counted?.(stream.relation),
      };
    }
    const sink: Sink = (context) => emitOutputRow(context, stream.columns);
    return { kind: 'pipelines', pipelines: stream.pipelines.map((pipeline) => this.pipeline(pipeline, sink)) };
  }

  /** Its pipelines are written first, since what they know of their values decides its layout. */
  private breaker(breaker: Breaker): { code: BreakerCode; plan: BreakerPlan } {
    if (!this.breakers.has(breaker)) {
      const code = this.codeFor(breaker, `pipeline${this.ids.get(breaker.pipelines.at(-1)!)}.${breaker.kind}`);
      const feeders = breaker.pipelines.map((pipeline) =>
        this.pipeline(pipeline, (context) => code.consume(context), code),
      );
      const state = code.finish();
      const topK = state.kind === 'sort' && state.limit < Infinity ? state : undefined;
      if (!topK && state.kind !== 'aggregate')
        this.largestState = Math.max(this.largestState, breaker.estimatedRows * state.rowBytes);
      const pipelines = feeders.map((feeder) => ({ ...feeder, code: { ...feeder.code, topK } }));
      this.breakers.set(breaker, { code, plan: { pipelines, state } });
    }
    return this.breakers.get(breaker)!;
  }

  private codeFor(breaker: Breaker, name: string): BreakerCode {
    switch (breaker.kind) {
      case 'hash_join':
        return new JoinCode(breaker, this);
      case 'aggregate':
        return new AggregateCode(breaker, name, this);
      case 'sort':
        return new SortCode(breaker, name, this);
      case 'window':
        return new WindowCode(breaker, name, this);
      case 'shared':
        return new SharedCode(breaker);
    }
  }

  private pipeline(pipeline: Pipeline, sink: Sink, owner?: BreakerCode): PipelinePlan {
    const { source, steps, closed, weight } = pipeline;
    const counters = new RowCounters(pipeline, this.counted);
    const sourcePlan = this.sourcePlan(source, counters.earlySteps);
    const conditions = sourcePlan.kind === 'table' ? sourcePlan.conditions : undefined;
    const probed = steps.flatMap((step) => (step.kind === 'probe' ? [this.breaker(step.breaker).plan] : []));
    const reads = sourcePlan.kind === 'breaker' ? [sourcePlan.breaker, ...probed] : probed;
    const id = this.ids.get(pipeline)!;
    const name = `pipeline${id}`;
    const code = {
      name,
      frameBytes: 0,
      callsUserCode: false,
      inputs: [] as readonly InputColumn[],
      outputs: undefined as readonly OutputColumn[] | undefined,
    };
    this.module.include(
      routine(name, ['i32', 'i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [frame, state, start, end, budget]) => {
        const context = new PipelineContext(this, fn, frame, state, conditions);
        const fuel = fn.variable(budget);
        code.inputs = this.emitLoop(context, source, counters, closed ? undefined : owner, [start, end], (position) =>
          this.emitSteps(context, new Suspension(context, fuel, position), counters, steps, 0, () => {
            if (!closed) code.outputs = sink(context) ?? undefined;
          }),
        );
        this.counters.push(...counters.flush(context));
        fn.return(end);
        code.frameBytes = context.frameBytes;
        code.callsUserCode = context.callsUserCode;
      }),
    );
    return { id, source: sourcePlan, reads, weight, code };
  }

  /** Emits the steps from the one at `first` on. */
  private emitSteps(
    context: PipelineContext,
    suspension: Suspension,
    counters: RowCounters,
    steps: readonly Step[],
    first: number,
    sink: () => void,
  ): void {
    const emitFrom = (passed: number): void => {
      this.emitSteps(context, suspension, counters, steps, passed, sink);
      counters.add(context, passed);
    };
    context.fn.block((dropped) => {
      for (let i = first; i < steps.length; i++) {
        const step = steps[i];
        if (step.kind === 'filter') {
          emitFilter(context, step.condition, dropped);
        } else if (step.kind === 'project') {
          emitProject(context, step.assignments);
        } else {
          const probe = new ProbeEmitter(context, suspension, step, this.breaker(step.breaker).code as JoinCode);
          return probe.emit(() => emitFrom(i + 1));
        }
        if (counters.has(i + 1)) return emitFrom(i + 1);
      }
      sink();
    });
  }

  private sourcePlan(source: Source, steps: readonly Step[]): SourcePlan {
    if (source.kind === 'table') {
      const { table, fields } = source;
      return {
        kind: 'table',
        table,
        fields,
        conditions: table.givesGuarantees ? new ScanConditions(source, steps) : undefined,
      };
    }
    if (source.kind === 'stream') return { kind: 'stream', stream: this.stream(source.stream) };
    return { kind: 'breaker', breaker: this.breaker(source.breaker).plan };
  }

  /** Runs `body` for each of the source's rows, and gives the columns of a morsel that this reads. */
  private emitLoop(
    context: PipelineContext,
    source: Source,
    counters: RowCounters,
    owner: BreakerCode | undefined,
    [start, end]: readonly I32[],
    body: (position: I32) => void,
  ): readonly InputColumn[] {
    const { fn } = context;
    if (source.kind === 'breaker' || source.kind === 'flagged') {
      const { code } = this.breaker(source.breaker);
      fn.for(start, end, code.stride, (position, next) => {
        if (source.kind === 'flagged') fn.jumpIf(position.loadByte(JOIN_ROW.matched).ne(Number(source.matched)), next);
        code.lookAhead?.(context, position, end);
        code.open(context, position, (condition) => fn.jumpIf(condition, next));
        body(position);
        counters.add(context, 0);
      });
      return [];
    }
    const columns = source.kind === 'table' ? source.columns : source.stream.columns;
    const readers = columns.map((column, i): ColumnReader => {
      if (source.kind === 'stream') return columnReader(context, column, undefined, `column ${column.name}`);
      const { table, fields } = source;
      return columnReader(
        context,
        column,
        table.encoding?.(fields[i]),
        `table ${table.name}, column ${table.fields[fields[i]].name}`,
      );
    });
    const joinOf = (probe: Probe): JoinCode => this.breaker(probe.breaker).code as JoinCode;
    const loop = new MorselLoop(context, readers, counters.sourceTests(columns), joinOf, owner);
    loop.emit(start, end, body);
    counters.addMorsel(context, end);
    return loop.inputs;
  }
}
