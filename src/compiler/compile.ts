import { DEFAULT_LIMITS, type Limits, underLimits } from '../ir/limits.js';
import type { Relation, Scan } from '../ir/relations.js';
import { inputsOf } from '../ir/walk-relation.js';
import { generateProgram } from './codegen/generate.js';
import type { Program } from './codegen/program.js';
import type { OptimizerHooks } from './optimize/hooks.js';
import { optimize } from './optimize/optimize.js';
import { splitPlan } from './pipelines/split.js';

export interface CompileOptions {
  readonly optimize: boolean;
  readonly sharedMemory: boolean;
  readonly signal: AbortSignal;
  readonly limits?: Limits;
  readonly hooks?: OptimizerHooks;
}

export async function compile(root: Relation, options: CompileOptions): Promise<Program> {
  const plan = await optimizeOverTables(root, options);
  return underLimits(options.limits ?? DEFAULT_LIMITS, () => generateProgram(splitPlan(plan), options.sharedMemory));
}

/** Optimizes with the statistics of just those columns that the plan turns out to read. */
export function optimizeOverTables(root: Relation, options: Omit<CompileOptions, 'sharedMemory'>): Promise<Relation> {
  const prepare = async (pruned: Relation): Promise<void> => {
    for (const { table, fields } of scansOf(pruned)) await table.prepare?.(fields, options.signal);
  };
  return optimize(root, { enabled: options.optimize, prepare, limits: options.limits, hooks: options.hooks });
}

function scansOf(relation: Relation): Scan[] {
  return relation.kind === 'scan' ? [relation] : inputsOf(relation).flatMap(scansOf);
}
