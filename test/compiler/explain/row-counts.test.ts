import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { generate, optimizeOverTables } from '../../../src/compiler/compile.js';
import { pipelinesByNode } from '../../../src/compiler/explain/describe-pipelines.js';
import { splitPlan } from '../../../src/compiler/pipelines/split.js';
import { runInStages } from '../../../src/engine/spill/run-in-stages.js';
import { compute, outermost } from '../../../src/interpreter/interpret.js';
import { looseIds } from '../../../src/ir/column-ids.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { mapInputs } from '../../../src/ir/walk-relation.js';
import { nodePlatform } from '../../../src/node/node-platform.js';
import { addTo, Recorder } from '../../../src/runtime/recorder.js';
import { Runtime } from '../../../src/runtime/runtime.js';
import { planCases } from '../../../src/testing/arbitraries/cases.js';
import { unlessFailing } from '../../../src/testing/oracle.js';
import { plainTable } from '../../../src/testing/plain-table.js';
import { runs, timeout } from '../../properties/support/settings.js';

const tuning = { morselRows: 4, sortRunRows: 4, inlineRows: 1, fuel: 2 };
const copy = (node) => ({ ...mapInputs(node, copy), estimatedRows: node.estimatedRows });

it.each([
  { threads: 1, spills: false, count: 80 },
  { threads: 2, spills: false, count: 30 },
  { threads: 1, spills: true, count: 25 },
])("counts each node's rows as the interpreter does: %j", { timeout }, async ({ threads, spills, count }) => {
  const runtime = new Runtime({ ...nodePlatform, threads, memoryLimit: Infinity });
  onTestFinished(() => runtime.close());
  const { signal } = new AbortController();
  const cases = planCases({ depth: 3, nesting: 1, maxRows: 12, tableOf: plainTable });
  const property = fc.asyncProperty(cases, fc.boolean(), async ({ root, tables }, optimize) => {
    const context = new CompileContext(undefined, signal, looseIds);
    const plan = copy(await optimizeOverTables(root, { optimize, context }));
    const expected = new Map();
    const observe = (node, rows) => void expected.set(node, rows.length);
    const rows = unlessFailing(() => compute(plan, { ...outermost((table) => tables.get(table).rows), observe }));
    fc.pre(rows !== undefined);
    observe(plan, rows);

    const recorder = new Recorder();
    const hooks = { tuning, recorder };
    if (spills) {
      const counting = { plan, standIns: new Map() };
      const request = {
        runtime,
        limits: context.limits,
        ids: looseIds,
        openFile: nodePlatform.openSpillFile,
        fill: (same) => same,
        pieceBytes: 300,
      };
      await runInStages(root, { ...request, hooks, counting }, () => undefined, signal);
    } else {
      const program = await generate(plan, { sharedMemory: runtime.sharesMemory, context, counted: (node) => node });
      await runtime.run(program, () => undefined, signal, hooks);
    }
    const actual = new Map();
    for (const program of recorder.programs) for (const [node, rows] of program.rows) addTo(actual, node, rows);
    // A limit stops what is below it, and a shared relation that nothing reads is in no pipeline.
    const placed = [...pipelinesByNode(await context.drive(splitPlan(plan, looseIds))).keys()];
    const nodes = placed.some(({ kind }) => kind === 'fetch') ? [plan] : placed;
    const listed = (counts) => nodes.map((node) => `${node.kind} ${counts.get(node) ?? 0}`);
    expect(listed(actual)).toEqual(listed(expected));
  });
  await fc.assert(property, runs(count));
});
