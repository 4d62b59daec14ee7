import type { Program } from '../../compiler/codegen/program.js';
import { compile } from '../../compiler/compile.js';
import { checkHooks, type OptimizerHooks } from '../../compiler/optimize/hooks.js';
import { RULE_NAMES } from '../../compiler/optimize/optimize.js';
import type { CompileContext } from '../../ir/compile-context.js';
import type { Relation } from '../../ir/relations.js';
import type { Consume } from '../../runtime/lane/work.js';
import { isOutOfMemory } from '../../runtime/memory/memory-budget.js';
import type { Recorder } from '../../runtime/recorder.js';
import { type RunHooks, type RunnableProgram, Runtime } from '../../runtime/runtime.js';
import type { EngineOptions } from '../host/options.js';
import type { Platform, SpillFile } from '../host/platform.js';
import { buildsLate, hasGrowingState, isRepeatable } from '../spill/plan-traits.js';
import type { CountedPlan } from '../spill/run-in-stages.js';

export interface Execution extends Pick<RunHooks, 'onProgress' | 'recorder'> {
  /** Default: the query, compiled for this run. */
  program?(signal: AbortSignal): Promise<Program>;
  /** Gives a program of the query, or of a part of it, its parameters. */
  fill?(program: Program): RunnableProgram;
  readonly counting?: CountedPlan;
}

/** The machine that all of an engine's connections share: threads, memory, compiled code and spill files. */
export class Executor {
  readonly runtime: Runtime;
  readonly hooks: OptimizerHooks;

  constructor(
    readonly platform: Platform,
    readonly options: EngineOptions,
  ) {
    const { threads = platform.cores, memoryLimit = platform.memoryBytes / 2 } = options;
    if (!Number.isInteger(threads) || threads < 1)
      throw new RangeError(`threads must be a whole number from 1, not ${threads}`);
    if (!(memoryLimit > 0)) throw new RangeError(`memoryLimit must be a number of bytes above 0, not ${memoryLimit}`);
    this.hooks = checkHooks(options.optimizer ?? {}, RULE_NAMES);
    this.runtime = new Runtime({ ...platform, threads, memoryLimit, promptCollection: options.promptCollection });
  }

  compile(root: Relation, context: CompileContext, recorder?: Recorder): Promise<Program> {
    const { hooks, runtime } = this;
    return compile(root, { optimize: true, sharedMemory: runtime.sharesMemory, context, hooks, recorder });
  }

  /** A query runs whole if it can, and otherwise begins again in stages. One that could not begin again starts that way. */
  async run(root: Relation, context: CompileContext, emit: Consume, execution: Execution): Promise<void> {
    const { runtime, hooks: optimizer } = this;
    const { signal, limits, ids } = context;
    const { onProgress, recorder, counting, fill = (same) => same } = execution;
    const { program = () => this.compile(root, context, recorder) } = execution;
    const { spill = true, spillFolder, memoryLimit } = this.options;
    const startsInStages =
      spill && memoryLimit !== undefined && hasGrowingState(root) && (!isRepeatable(root) || buildsLate(root));
    let hasEmitted = false;
    try {
      const whole = startsInStages ? undefined : await program(signal);
      // A hopeless attempt would only leave the process with memory that it cannot give back.
      const isHopeless = spill && whole && whole.largestState > runtime.queryLimit && isRepeatable(root);
      const consume: Consume = (chunk, scope) => ((hasEmitted = true), emit(chunk, scope));
      if (whole && !isHopeless) return await runtime.run(fill(whole), consume, signal, { onProgress, recorder });
    } catch (error) {
      if (!spill || hasEmitted || !isOutOfMemory(error) || !isRepeatable(root)) throw error;
    }
    const { runInStages } = await import('../spill/run-in-stages.js');
    const openFile = (): Promise<SpillFile> => this.platform.openSpillFile(spillFolder);
    const request = { runtime, openFile, fill, limits, ids, optimizer, hooks: { recorder }, counting };
    return runInStages(root, request, emit, signal);
  }
}
