import { generate, optimizeAndTrace, split } from '../../compiler/compile.js';
import { describePipelines, pipelinesByNode } from '../../compiler/explain/describe-pipelines.js';
import { describeRelation } from '../../compiler/explain/describe-relation.js';
import type { ChangeDescription, Explanation, QueryDescription } from '../../compiler/explain/explanation.js';
import { formatCode } from '../../compiler/explain/format-code.js';
import { formatSvg } from '../../compiler/explain/format-svg.js';
import { formatText, type Stage, STAGES } from '../../compiler/explain/format-text.js';
import { listPipelines } from '../../compiler/pipelines/list-pipelines.js';
import type { Stream } from '../../compiler/pipelines/pipeline.js';
import type { BoundPlan } from '../../compiler/substrait/bind-plan.js';
import { cancelled } from '../../ir/errors.js';
import type { Query, Relation } from '../../ir/relations.js';
import { mapInputs } from '../../ir/walk-relation.js';
import { addTo, type Recorder } from '../../runtime/recorder.js';
import { Tracer } from '../execution/tracing.js';
import type { ExplainOptions } from '../host/options.js';
import type { Subject } from '../statement/inspect.js';
import type { Session } from '../statement/session.js';

const FORMATS = ['text', 'json', 'svg'];

export async function explain(session: Session, subject: Subject, options: ExplainOptions): Promise<string> {
  checkOptions(options);
  const { stage, format, analyze, signal, onTrace } = options;
  let explanation: Explanation | undefined;
  if (analyze) {
    const recorder = new Tracer(onTrace);
    await recorder.follow(
      subject.run(
        recorder,
        async (query, scope) => void (explanation = await measure(session, query, recorder, scope)),
      ),
    );
  } else {
    const bound = await subject.inspect();
    explanation = await session.supervisor.run((scope) => describePlan(session, bound, stage, scope), signal);
  }
  if (signal?.aborted) throw cancelled(signal);
  if (format === 'json') return `${JSON.stringify(explanation, undefined, 2)}\n`;
  return format === 'svg' ? formatSvg(explanation!) : formatText(explanation!, stage);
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

async function describePlan(
  session: Session,
  { query, changes }: BoundPlan,
  stage: Stage | undefined,
  signal: AbortSignal,
): Promise<Explanation> {
  const describe = async (root: Relation): Promise<QueryDescription> => {
    if (stage === 'checked') return { plan: describeRelation(root) };
    const { plan, rules } = await optimize(session, root, signal);
    const described = describeOptimized(plan, await split(plan, session.context(signal)), rules);
    if (stage !== 'code') return described;
    const { wasm } = await generate(plan, {
      sharedMemory: session.runtime.sharesMemory,
      context: session.context(signal),
    });
    return { ...described, code: await formatCode(wasm, described.pipelines) };
  };
  const edits: ChangeDescription[] = [];
  for (const { name, edit } of changes ?? []) {
    edits.push({ table: name, action: edit.kind, ...('rows' in edit && (await describe(edit.rows))) });
  }
  return { ...(edits.length > 0 && { changes: edits }), ...(await describe(query.root)) };
}

async function optimize(
  session: Session,
  root: Relation,
  signal: AbortSignal,
  recorder?: Recorder,
): Promise<{ plan: Relation; rules: readonly string[] }> {
  const { plan, fired } = await optimizeAndTrace(root, {
    optimize: true,
    context: session.context(signal),
    hooks: session.hooks,
    recorder,
  });
  // Facts are kept by node, and a rule may have put one object in two places.
  const copy = (node: Relation): Relation => ({ ...mapInputs(node, copy), estimatedRows: node.estimatedRows });
  return { plan: copy(plan), rules: fired };
}

function describeOptimized(
  plan: Relation,
  stream: Stream,
  rules: readonly string[],
  rows?: ReadonlyMap<Relation, number>,
): Required<Omit<QueryDescription, 'code'>> {
  const pipelines = pipelinesByNode(stream);
  const factsOf = (node: Relation): { actualRows?: number; pipelines: number[] } => ({
    ...(rows && { actualRows: rows.get(node) ?? 0 }),
    pipelines: pipelines.get(node) ?? [],
  });
  return { plan: describeRelation(plan, factsOf), rules, pipelines: describePipelines(stream) };
}

/** Runs the query with a counter at each node, and drops its rows. */
async function measure(session: Session, query: Query, recorder: Tracer, signal: AbortSignal): Promise<Explanation> {
  const { plan, rules } = await optimize(session, query.root, signal, recorder);
  const standIns = new Map<Relation, Relation>();
  await session.runCounted(query, { plan, standIns }, recorder, signal);
  const run = {
    milliseconds: rounded(recorder.now),
    peakBytes: recorder.peakBytes,
    spilledBytes: recorder.spilledBytes,
  };

  const stream = await split(plan, session.context(signal));
  const ids = pipelinesByNode(stream);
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
  const described = describeOptimized(plan, stream, rules, rows);
  const pipelines = described.pipelines.map((each) => ({ ...each, milliseconds: rounded(times.get(each.id) ?? 0) }));
  return { ...described, pipelines, run };
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}
