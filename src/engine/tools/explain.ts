import type { Program } from '../../compiler/codegen/program.js';
import { generate, optimizeAndTrace } from '../../compiler/compile.js';
import { describePipelines, pipelinesByNode } from '../../compiler/explain/describe-pipelines.js';
import { describeRelation } from '../../compiler/explain/describe-relation.js';
import type { ChangeDescription, Explanation, QueryDescription } from '../../compiler/explain/explanation.js';
import { formatCode } from '../../compiler/explain/format-code.js';
import { formatSvg } from '../../compiler/explain/format-svg.js';
import { formatText, type Stage, STAGES } from '../../compiler/explain/format-text.js';
import { listPipelines } from '../../compiler/pipelines/list-pipelines.js';
import type { CompileContext } from '../../ir/compile-context.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Relation } from '../../ir/relations.js';
import { mapInputs } from '../../ir/walk-relation.js';
import { addTo } from '../../runtime/recorder.js';
import type { ExplainOptions } from '../host/options.js';
import type { Call } from '../statement/call.js';
import { effectOf } from '../statement/statement.js';

const FORMATS = ['text', 'json', 'svg'];

export async function explain(call: Call, options: ExplainOptions): Promise<string> {
  checkOptions(options);
  const { stage, format, analyze, signal } = options;
  const explanation = await (analyze ? call.run((scope) => measure(call, scope)) : describe(call, stage));
  if (signal?.aborted) throw cancelled(signal);
  if (format === 'json') return `${JSON.stringify(explanation, undefined, 2)}\n`;
  return format === 'svg' ? formatSvg(explanation) : formatText(explanation, stage);
}

function checkOptions({ stage, format = 'text', analyze = false, onTrace }: ExplainOptions): void {
  if (stage !== undefined && !STAGES.includes(stage)) {
    throw new RangeError(`stage must be one of ${STAGES.join(', ')}, not ${stage}`);
  }
  if (!FORMATS.includes(format)) throw new RangeError(`format must be one of ${FORMATS.join(', ')}, not ${format}`);
  if (typeof analyze !== 'boolean') throw new RangeError(`analyze must be true or false, not ${analyze}`);
  if (stage === 'code' && format === 'svg')
    throw new RangeError('the stage code has the formats text and json, not svg');
  if (analyze && (stage === 'checked' || stage === 'code')) {
    throw new RangeError(`analyze goes with the stages optimized and pipelines, not ${stage}`);
  }
  if (onTrace !== undefined && !analyze)
    throw new RangeError('onTrace needs analyze, since nothing else runs the plan');
}

async function describe(call: Call, stage: Stage | undefined): Promise<Explanation> {
  const statement = await call.bind('explain');
  const { supervisor, executor } = call.session;
  const describeQuery = async (root: Relation, context: CompileContext): Promise<QueryDescription> => {
    if (stage === 'checked') return { plan: describeRelation(root) };
    const { plan, rules } = await optimize(call, root, context);
    const program = await generate(plan, { sharedMemory: executor.runtime.sharesMemory, context });
    const described = describeOptimized(plan, program, rules);
    return stage === 'code' ? { ...described, code: await formatCode(program.wasm, described.pipelines) } : described;
  };
  return supervisor.run(async (signal) => {
    const context = call.contextOf(statement, signal);
    const edits: ChangeDescription[] = [];
    for (const { name, edit } of statement.changes) {
      edits.push({ table: name, action: edit.kind, ...('rows' in edit && (await describeQuery(edit.rows, context))) });
    }
    return { ...(edits.length > 0 && { changes: edits }), ...(await describeQuery(statement.query.root, context)) };
  }, call.options.signal);
}

async function optimize(
  { session, recorder }: Call,
  root: Relation,
  context: CompileContext,
): Promise<{ plan: Relation; rules: readonly string[] }> {
  const { plan, fired } = await optimizeAndTrace(root, {
    optimize: true,
    context,
    hooks: session.executor.hooks,
    recorder,
  });
  // Facts are kept by node, and a rule may have put one object in two places.
  const copy = (node: Relation): Relation => ({ ...mapInputs(node, copy), estimatedRows: node.estimatedRows });
  return { plan: copy(plan), rules: fired };
}

function describeOptimized(
  plan: Relation,
  { pipelines: stream, hostCalls }: Program,
  rules: readonly string[],
  rows?: ReadonlyMap<Relation, number>,
): Required<Omit<QueryDescription, 'code'>> {
  const pipelines = pipelinesByNode(stream);
  const factsOf = (node: Relation): { actualRows?: number; pipelines: number[] } => ({
    ...(rows && { actualRows: rows.get(node) ?? 0 }),
    pipelines: pipelines.get(node) ?? [],
  });
  return { plan: describeRelation(plan, factsOf), rules, pipelines: describePipelines(stream, hostCalls) };
}

/** Runs the query with a counter at each node, and drops its rows. */
async function measure(call: Call, signal: AbortSignal): Promise<Explanation> {
  const recorder = call.recorder!;
  const statement = await call.bind('run', signal).finally(recorder.phase('bind'));
  const { effect, place } = effectOf(statement) ?? {};
  if (effect)
    throw new MillraceError('unsupported', `analyze runs the plan, and so refuses one that ${effect}`, { place });
  const context = call.contextOf(statement, signal);
  const { plan, rules } = await optimize(call, statement.query.root, context);
  const standIns = new Map<Relation, Relation>();
  const { sharesMemory: sharedMemory } = call.session.executor.runtime;
  const whole = await generate(plan, { sharedMemory, context, recorder, counted: (node) => node });
  await call.producer(statement, statement.query.root, {
    program: async () => whole,
    counting: { plan, standIns },
  })(async () => undefined, signal);
  const run = {
    milliseconds: rounded(recorder.now),
    peakBytes: recorder.peakBytes,
    spilledBytes: recorder.spilledBytes,
  };

  const ids = pipelinesByNode(whole.pipelines);
  const [rows, times] = [new Map<Relation, number>(), new Map<number | undefined, number>()];
  for (const program of recorder.programs) {
    // One that has no counters and is no piece gives a custom node its input.
    if (program.isAbandoned || (program.rows.size === 0 && !program.pieceOf)) continue;
    for (const [node, count] of program.rows) addTo(rows, node, count);
    for (const { id, pipeline } of listPipelines(program.pipelines)) {
      // The pipelines of a run in stages are not those of the plan, but they give the rows of its nodes.
      const node = pipeline.outputs.map(({ relation }) => standIns.get(relation)).find(Boolean) ?? program.pieceOf;
      addTo(times, standIns.size === 0 ? id : node && ids.get(node)?.[0], program.milliseconds.get(id) ?? 0);
    }
  }
  const described = describeOptimized(plan, whole, rules, rows);
  const pipelines = described.pipelines.map((each) => ({ ...each, milliseconds: rounded(times.get(each.id) ?? 0) }));
  return { ...described, pipelines, run };
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}
