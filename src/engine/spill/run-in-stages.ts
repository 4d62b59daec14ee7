import type { Program } from '../../compiler/codegen/program.js';
import { compile, optimizeOverTables } from '../../compiler/compile.js';
import type { OptimizerHooks } from '../../compiler/optimize/hooks.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { CompileContext } from '../../ir/compile-context.js';
import type { Limits } from '../../ir/limits.js';
import type { Relation } from '../../ir/relations.js';
import type { Consume } from '../../runtime/lane/work.js';
import type { Runtime, RunHooks } from '../../runtime/runtime.js';
import type { SpillFile } from '../host/platform.js';
import { type RunRelation, SpillContext } from './spill-context.js';
import { SpillStore } from './spill-store.js';
import { Stager } from './stage-plan.js';

/** Shares of the memory limit. One stage may still be giving rows while the next takes them. */
const SHARES = { stage: 0.45, piece: 0.125, spools: 0.05 };

/** An optimized plan whose nodes' rows are counted. */
export interface CountedPlan {
  readonly plan: Relation;
  /** A run in stages fills it with the relations that give a node's rows there, each with that node. */
  readonly standIns: Map<Relation, Relation>;
}

export interface SpillRequest {
  readonly runtime: Runtime;
  readonly openFile: () => Promise<SpillFile>;
  /** Gives a program its parameters. */
  readonly fill: (program: Program) => Program;
  /** Those of the statement. */
  readonly limits: Limits;
  readonly ids: ColumnIds;
  readonly optimizer?: OptimizerHooks;
  readonly hooks?: RunHooks;
  readonly counting?: CountedPlan;
  /** For tests: the bytes of a piece, and of the spools in memory. */
  readonly pieceBytes?: number;
  readonly optimize?: boolean;
}

/** Runs a plan in stages, each within a share of the memory limit. The spill file is gone when it settles. */
export async function runInStages(
  root: Relation,
  request: SpillRequest,
  emit: Consume,
  signal: AbortSignal,
): Promise<void> {
  const { runtime, fill, hooks, pieceBytes, optimize = true, limits, ids, counting } = request;
  const { tuning, recorder } = hooks ?? {};
  const limit = runtime.queryLimit;
  const run: RunRelation = async (relation, consume, scope, pieceOf) => {
    const program = await compile(relation, {
      optimize: false,
      sharedMemory: runtime.sharesMemory,
      context: new CompileContext(limits, scope, ids),
      recorder,
      counted: counting && ((each) => counting.standIns.get(each)),
    });
    await runtime.run(fill(program), consume, scope, { tuning, memoryLimit: SHARES.stage * limit, recorder, pieceOf });
  };
  const store = new SpillStore(request.openFile, pieceBytes ?? SHARES.spools * limit);
  try {
    const spill = new SpillContext(run, store, ids, pieceBytes ?? SHARES.piece * limit, signal);
    const plan =
      counting?.plan ??
      (await optimizeOverTables(root, {
        optimize,
        context: new CompileContext(limits, signal, ids),
        hooks: request.optimizer,
        recorder,
      }));
    await spill.run(await new Stager(spill, counting?.standIns).stage(plan, plan.columns), emit);
  } finally {
    if (recorder) recorder.spilledBytes += store.writtenBytes;
    await store.close();
  }
}
