import { layoutTreeOf } from '../../ir/chunk.js';
import type { Column, Expression } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import { type Steps, wait } from '../../ir/steps.js';
import { zeroMemory } from '../../kernels/emit/arena.js';
import { Dictionary } from '../../kernels/emit/dictionary.js';
import type { EmitterSet } from '../../kernels/emit/emitters.js';
import { StaticData } from '../../kernels/emit/static-data.js';
import { FRAME, JOIN_ROW } from '../../kernels/emit/structs.js';
import { routine } from '../../wasm/function-builder.js';
import { ModuleBuilder } from '../../wasm/module-builder.js';
import type { I32 } from '../../wasm/operands.js';
import { listPipelines } from '../pipelines/list-pipelines.js';
import type { Breaker, Pipeline, Probe, Source, Step, Stream } from '../pipelines/pipeline.js';
import { ScanConditions } from '../pipelines/scan-conditions.js';
import type { SourceTests } from '../pipelines/source-tests.js';
import { AggregateCode } from './aggregate-code.js';
import { BatchedCalls } from './batched-calls.js';
import type { BreakerCode } from './breaker-code.js';
import { columnReader, type ColumnReader, emitOutputRow } from './columns.js';
import { emitFilter } from './filter.js';
import { JoinCode } from './join-code.js';
import { MorselLoop } from './morsel-loop.js';
import { isLong } from './outline.js';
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
import { emitUnnest } from './unnest.js';

/** Writes one module for a query, with one function for each pipeline. */
export function* generateProgram(
  root: Stream,
  emitters: EmitterSet,
  sharedMemory: boolean,
  limits: Limits,
  counted?: Counted,
): Steps<Program> {
  const ids = new Map(listPipelines(root).map(({ pipeline, id }) => [pipeline, id]));
  const generator = new Generator(new ModuleBuilder(emitters.imports, sharedMemory), emitters, limits, ids, counted);
  const plan = yield* generator.stream(root);
  generator.module.include(zeroMemory);
  const { module, data, parameters, sites, functions } = generator;
  return {
    wasm: yield* module.encodeInSteps(),
    data: yield* data.image(),
    parameters: [...parameters.values()],
    sites,
    functions,
    root: plan,
    hasBreakers: generator.breakers.size > 0,
    largestState: generator.largestState,
    pipelines: root,
    hostCalls: generator.hostCalls,
    counters: generator.counters,
  };
}

type Sink = (context: PipelineContext) => readonly OutputColumn[] | void;

class Generator implements ModuleContext {
  readonly data = new StaticData();
  readonly parameters: ModuleContext['parameters'] = new Map();
  readonly sites: HostSite[] = [];
  readonly functions: ModuleContext['functions'] = new Map();
  private readonly dictionaries = new Map<readonly string[], Dictionary>();
  readonly breakers = new Map<Breaker, { code: BreakerCode; plan: BreakerPlan }>();
  readonly counters: RowCounter[] = [];
  readonly hostCalls = new Map<number, Set<string>>();
  largestState = 0;
  /** The id of the pipeline that is being written, or whose breaker is being finished. */
  private current = 0;
  private named = 0;

  constructor(
    readonly module: ModuleBuilder,
    readonly emitters: EmitterSet,
    readonly limits: Limits,
    private readonly ids: ReadonlyMap<Pipeline, number>,
    private readonly counted: Counted | undefined,
  ) {}

  dictionary(strings: readonly string[]): Dictionary {
    if (!this.dictionaries.has(strings)) this.dictionaries.set(strings, new Dictionary(strings, this.data));
    return this.dictionaries.get(strings)!;
  }

  noteHostCall(name: string): void {
    this.hostCalls.set(this.current, (this.hostCalls.get(this.current) ?? new Set<string>()).add(name));
  }

  newName(stem: string): string {
    return `${stem}${++this.named}`;
  }

  *stream(stream: Stream): Steps<StreamPlan> {
    if (stream.kind === 'fetch') {
      const { offset, count, columns } = stream;
      return {
        kind: 'fetch',
        input: yield* this.stream(stream.input),
        layouts: columns.map(({ type }) => layoutTreeOf(type)),
        offset,
        count,
        counted: this.counted?.(stream.relation),
      };
    }
    const sink: Sink = (context) => emitOutputRow(context, stream.columns);
    return { kind: 'pipelines', pipelines: yield* this.pipelines(stream.pipelines, sink) };
  }

  /** Its pipelines are written first, since what they know of their values decides its layout. */
  private *breaker(breaker: Breaker): Steps<BreakerPlan> {
    if (!this.breakers.has(breaker)) {
      const code = yield* this.newCode(breaker, `pipeline${this.ids.get(breaker.pipelines.at(-1)!)}.${breaker.kind}`);
      const feeders = yield* this.pipelines(breaker.pipelines, (context) => code.consume(context), breaker, code);
      const state = code.finish();
      yield* this.module.buildPostponed();
      const topK = state.kind === 'sort' && state.limit < Infinity ? state : undefined;
      if (!topK && state.kind !== 'aggregate')
        this.largestState = Math.max(this.largestState, breaker.estimatedRows * state.rowBytes);
      const pipelines = feeders.map((feeder) => ({ ...feeder, code: { ...feeder.code, topK } }));
      this.breakers.set(breaker, { code, plan: { pipelines, state } });
    }
    return this.breakers.get(breaker)!.plan;
  }

  /** That of a breaker that has been written. */
  private codeOf(breaker: Breaker): BreakerCode {
    return this.breakers.get(breaker)!.code;
  }

  private *newCode(breaker: Breaker, name: string): Steps<BreakerCode> {
    switch (breaker.kind) {
      case 'hash_join':
        return new JoinCode(breaker, this);
      case 'aggregate':
        return new AggregateCode(breaker, name, this);
      case 'sort':
        return new SortCode(breaker, name, this);
      case 'window':
        return new (yield* wait(import('./window-code.js'))).WindowCode(breaker, name, this);
      case 'shared':
        return new SharedCode(breaker);
    }
  }

  private *pipelines(
    pipelines: readonly Pipeline[],
    sink: Sink,
    breaker?: Breaker,
    owner?: BreakerCode,
  ): Steps<PipelinePlan[]> {
    const plans: PipelinePlan[] = [];
    for (const pipeline of pipelines) plans.push(yield* this.pipeline(pipeline, sink, breaker, owner));
    return plans;
  }

  private *pipeline(pipeline: Pipeline, sink: Sink, breaker?: Breaker, owner?: BreakerCode): Steps<PipelinePlan> {
    const { source, steps, closed, weight } = pipeline;
    const counters = new RowCounters(pipeline, this.counted);
    const sourcePlan = yield* this.sourcePlan(source, counters.earlySteps);
    const conditions = sourcePlan.kind === 'table' ? sourcePlan.conditions : undefined;
    const reads = sourcePlan.kind === 'breaker' ? [sourcePlan.breaker] : [];
    for (const step of steps) if (step.kind === 'probe') reads.push(yield* this.breaker(step.breaker));
    const tests = 'breaker' in source ? undefined : yield* counters.sourceTests(columnsOf(source));
    yield;
    const id = (this.current = this.ids.get(pipeline)!);
    const name = `pipeline${id}`;
    const code = {
      name,
      frameBytes: FRAME.bytes,
      callsUserCode: false,
      inputs: [] as readonly InputColumn[],
      outputs: undefined as readonly OutputColumn[] | undefined,
    };
    this.module.include(
      routine(name, ['i32', 'i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [frame, state, start, end, budget]) => {
        const context = new PipelineContext(this, fn, frame, state, code, conditions);
        const fuel = fn.variable(budget);
        code.inputs = this.emitLoop(
          context,
          source,
          tests,
          counters,
          new BatchedCalls(context, steps, breaker ? inputsOf(breaker) : []),
          closed ? undefined : owner,
          [start, end],
          (position) =>
            this.emitSteps(context, new Suspension(context, fuel, position), counters, steps, 0, () => {
              if (!closed) code.outputs = sink(context) ?? undefined;
            }),
        );
        this.counters.push(...counters.flush(context));
        fn.return(end);
      }),
    );
    yield* this.module.buildPostponed();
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
        } else if (step.kind === 'unnest') {
          return emitUnnest(context, suspension, step, () => emitFrom(i + 1));
        } else {
          const probe = new ProbeEmitter(context, suspension, step, this.codeOf(step.breaker) as JoinCode);
          return probe.emit(() => emitFrom(i + 1));
        }
        if (counters.has(i + 1)) return emitFrom(i + 1);
      }
      sink();
    });
  }

  private *sourcePlan(source: Source, steps: readonly Step[]): Steps<SourcePlan> {
    if (source.kind === 'table') {
      const { table, fields } = source;
      return {
        kind: 'table',
        table,
        fields,
        conditions: table.givesGuarantees ? yield* ScanConditions.of(source, steps, this.limits) : undefined,
      };
    }
    if (source.kind === 'stream') return { kind: 'stream', stream: yield* this.stream(source.stream) };
    return { kind: 'breaker', breaker: yield* this.breaker(source.breaker) };
  }

  /** Runs `body` for each of the source's rows, and gives the columns of a morsel that this reads. */
  private emitLoop(
    context: PipelineContext,
    source: Source,
    tests: SourceTests | undefined,
    counters: RowCounters,
    calls: BatchedCalls,
    owner: BreakerCode | undefined,
    [start, end]: readonly I32[],
    body: (position: I32) => void,
  ): readonly InputColumn[] {
    const { fn } = context;
    if (source.kind === 'breaker' || source.kind === 'flagged') {
      const code = this.codeOf(source.breaker);
      const indexOf = (position: I32): I32 => position.sub(start).divU(code.stride);
      const over = (visit: (position: I32) => void): void =>
        fn.for(start, end, code.stride, (position, next) => {
          if (source.kind === 'flagged')
            fn.jumpIf(position.loadByte(JOIN_ROW.matched).ne(Number(source.matched)), next);
          code.lookAhead?.(context, position, end);
          code.open(context, position, (condition) => fn.jumpIf(condition, next));
          visit(position);
        });
      calls.emit(
        indexOf(end),
        (visit) => over((position) => visit(indexOf(position))),
        (enter) =>
          over((position) => {
            enter(indexOf(position));
            body(position);
            counters.add(context, 0);
          }),
      );
      return [];
    }
    const columns = columnsOf(source);
    const readers = columns.map((column, i): ColumnReader => {
      if (source.kind === 'stream')
        return columnReader(context, column, undefined, `column ${column.name}`, isLong(columns));
      const { table, fields } = source;
      return columnReader(
        context,
        column,
        table.encoding?.(fields[i]),
        `table ${table.name}, column ${table.fields[fields[i]].name}`,
        isLong(columns),
      );
    });
    const joinOf = (probe: Probe): JoinCode => this.codeOf(probe.breaker) as JoinCode;
    const loop = new MorselLoop(context, readers, tests!, joinOf, owner);
    loop.emit(start, end, calls, body);
    counters.addMorsel(context, end);
    return loop.inputs;
  }
}

function columnsOf(source: Source & { kind: 'table' | 'stream' }): readonly Column[] {
  return source.kind === 'table' ? source.columns : source.stream.columns;
}

/** What it evaluates for every row that it takes. */
function inputsOf(breaker: Breaker): Expression[] {
  if (!('keys' in breaker)) return [];
  const keys = breaker.keys.map(({ expression }) => expression);
  if (breaker.kind !== 'aggregate') return keys;
  return [...keys, ...breaker.accumulations.flatMap((each) => ('input' in each ? [each.input] : []))];
}
