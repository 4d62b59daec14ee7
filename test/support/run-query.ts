import { afterAll } from 'vitest';
import { compile } from '../../src/compiler/compile.js';
import { runInStages } from '../../src/engine/spill/run-in-stages.js';
import type { Chunk } from '../../src/ir/chunk.js';
import { looseIds } from '../../src/ir/column-ids.js';
import { CompileContext } from '../../src/ir/compile-context.js';
import type { Limits } from '../../src/ir/limits.js';
import type { Relation } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { rowsOfChunk } from '../../src/ir/vector-values.js';
import { nodePlatform } from '../../src/node/node-platform.js';
import { fillParameters } from '../../src/runtime/fill-parameters.js';
import { DEFAULT_TUNING, Runtime } from '../../src/runtime/runtime.js';

const runtimes = new Map<number, Runtime>();

afterAll(async () => {
  for (const runtime of runtimes.values()) await runtime.close();
});

export interface RunOptions {
  threads: number;
  optimize: boolean;
  morselRows?: number;
  fuel?: number;
  /** Runs the plan in stages, with pieces of at most this many bytes. */
  pieceBytes?: number;
  limits?: Limits;
  /** By id. */
  parameters?: ReadonlyMap<number, Value>;
}

/** Compiles and runs IR. Small morsels also mean small tasks and sort runs, so that a few rows reach the workers. */
export async function runQuery(
  root: Relation,
  { threads, optimize, morselRows, fuel, pieceBytes, limits, parameters }: RunOptions,
) {
  if (!runtimes.has(threads)) runtimes.set(threads, new Runtime({ ...nodePlatform, threads, memoryLimit: Infinity }));
  const runtime = runtimes.get(threads)!;
  const { signal } = new AbortController();
  const context = new CompileContext(limits, signal, looseIds);
  const small =
    morselRows === undefined ? {} : { morselRows, sortRunRows: morselRows, inlineRows: Math.floor(morselRows / 4) };
  const chunks: Chunk[] = [];
  const tuning = { ...DEFAULT_TUNING, ...small, fuel: fuel ?? DEFAULT_TUNING.fuel };
  const fill = (program) => fillParameters(program, parameters ?? new Map());
  const emit = (chunk) => void chunks.push(chunk);
  if (pieceBytes === undefined) {
    const program = await compile(root, { optimize, sharedMemory: runtime.sharesMemory, context });
    await runtime.run(fill(program), emit, signal, { tuning });
  } else {
    const request = {
      runtime,
      limits: context.limits,
      ids: looseIds,
      openFile: nodePlatform.openSpillFile,
      fill,
      hooks: { tuning },
      pieceBytes,
      optimize,
    };
    await runInStages(root, request, emit, signal);
  }
  const types = root.columns.map(({ type }) => type);
  return chunks.flatMap((chunk) => rowsOfChunk(chunk, types));
}
