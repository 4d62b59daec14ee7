import type { Breaker, Pipeline, Stream } from './pipeline.js';

export interface ListedPipeline {
  /** From 1. Explanations, traces and generated code all call it by this number. */
  readonly id: number;
  readonly pipeline: Pipeline;
  /** What takes its rows. */
  readonly owner: Breaker | Stream;
}

/** Every pipeline, after those whose rows it needs. */
export function listPipelines(root: Stream): ListedPipeline[] {
  const listed: ListedPipeline[] = [];
  const seen = new Set<Breaker | Stream>();
  const visit = (owner: Breaker | Stream): void => {
    if (seen.has(owner)) return;
    seen.add(owner);
    for (const pipeline of pipelinesOf(owner)) {
      readBy(pipeline).forEach(visit);
      listed.push({ id: listed.length + 1, pipeline, owner });
    }
  };
  visit(root);
  return listed;
}

/** The pipelines that fill it. */
export function pipelinesOf(owner: Breaker | Stream): readonly Pipeline[] {
  return owner.kind === 'fetch' ? pipelinesOf(owner.input) : owner.pipelines;
}

/** What it scans, and then what it probes. */
export function readBy({ source, steps }: Pipeline): (Breaker | Stream)[] {
  const probed = steps.flatMap((step) => (step.kind === 'probe' ? [step.breaker] : []));
  return source.kind === 'table' ? probed : [source.kind === 'stream' ? source.stream : source.breaker, ...probed];
}
