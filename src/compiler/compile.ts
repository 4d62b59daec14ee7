import type { CompileContext } from '../ir/compile-context.js';
import type { Relation, Scan } from '../ir/relations.js';
import { inputsOf } from '../ir/walk-relation.js';
import { emittersFor } from './codegen/emitters-needed.js';
import { generateProgram } from './codegen/generate.js';
import type { Program } from './codegen/program.js';
import type { Counted } from './codegen/row-counters.js';
import type { OptimizerHooks } from './optimize/hooks.js';
import { optimizeWithTrace } from './optimize/optimize.js';
import { splitPlan } from './pipelines/split.js';

export interface CompileOptions {
  readonly optimize: boolean;
  readonly sharedMemory: boolean;
  readonly context: CompileContext;
  readonly hooks?: OptimizerHooks;
  /** Compiles row counters in. */
  readonly counted?: Counted;
  /** Is told of each phase, and gives the function to call at its end. */
  readonly recorder?: { phase(name: string): () => void };
}

type OptimizeOptions = Omit<CompileOptions, 'sharedMemory'>;

export async function compile(root: Relation, options: CompileOptions): Promise<Program> {
  return generate(await optimizeOverTables(root, options), options);
}

/** Compiles a plan that has been optimized. */
export async function generate(
  plan: Relation,
  { sharedMemory, context, counted, recorder }: Omit<CompileOptions, 'optimize'>,
): Promise<Program> {
  const end = recorder?.phase('generate code');
  try {
    const emitters = await context.drive(emittersFor(plan));
    return await context.drive(
      generateProgram(
        await context.drive(splitPlan(plan, context.ids)),
        emitters,
        sharedMemory,
        context.limits,
        counted,
      ),
    );
  } finally {
    end?.();
  }
}

/** Optimizes with the statistics of just those columns that the plan turns out to read. */
export async function optimizeOverTables(root: Relation, options: OptimizeOptions): Promise<Relation> {
  return (await optimizeAndTrace(root, options)).plan;
}

/** The same, with the rules that fired. */
export async function optimizeAndTrace(
  root: Relation,
  { optimize: enabled, context, hooks, recorder }: OptimizeOptions,
): ReturnType<typeof optimizeWithTrace> {
  let end = recorder?.phase('optimize');
  const next = (name: string): void => {
    end?.();
    end = recorder?.phase(name);
  };
  const prepare = async (pruned: Relation): Promise<void> => {
    next('prepare tables');
    for (const { table, fields } of scansOf(pruned)) await table.prepare?.(fields, context.signal);
    next('optimize by cost');
  };
  try {
    return await optimizeWithTrace(root, { enabled, prepare, context, hooks });
  } finally {
    end?.();
  }
}

function scansOf(relation: Relation): Scan[] {
  return relation.kind === 'scan' ? [relation] : inputsOf(relation).flatMap(scansOf);
}
