import { escapeControls } from '../../ir/escape-controls.js';
import type { Relation } from '../../ir/relations.js';
import { listPipelines, pipelinesOf, readBy } from '../pipelines/list-pipelines.js';
import type { Breaker, Source, Stream } from '../pipelines/pipeline.js';
import type { PipelineDescription } from './explanation.js';

/** A breaker or a fetch goes by the id of the last pipeline that fills it. */
export function describePipelines(
  root: Stream,
  hostCalls?: ReadonlyMap<number, ReadonlySet<string>>,
): PipelineDescription[] {
  const listed = listPipelines(root);
  const ids = new Map(listed.map(({ pipeline, id }) => [pipeline, id]));
  const feedersOf = (owner: Breaker | Stream): number[] => pipelinesOf(owner).map((pipeline) => ids.get(pipeline)!);
  const nameOf = (owner: Breaker | Stream): string => `${kindOf(owner)} ${ids.get(pipelinesOf(owner).at(-1)!)}`;
  const describeSource = (source: Source): string => {
    if (source.kind === 'table') return `scan ${escapeControls(source.table.name)}`;
    if (source.kind === 'stream') return nameOf(source.stream);
    const rows = source.kind === 'breaker' ? '' : source.matched ? 'matched rows of ' : 'unmatched rows of ';
    return rows + nameOf(source.breaker);
  };
  const describeSink = (owner: Breaker | Stream): string[] =>
    owner !== root ? [nameOf(owner)] : root.kind === 'fetch' ? ['fetch', 'result'] : ['result'];

  return listed.map(({ id, pipeline, owner }) => {
    const { source, steps, closed } = pipeline;
    const flaggers =
      source.kind === 'flagged'
        ? listed.filter((other) => other.id < id && readBy(other.pipeline).includes(source.breaker))
        : [];
    const needs = new Set([...readBy(pipeline).flatMap(feedersOf), ...flaggers.map((other) => other.id)]);
    return {
      id,
      steps: [
        describeSource(source),
        ...steps.map((step) => (step.kind === 'probe' ? `probe ${nameOf(step.breaker)}` : step.kind)),
        ...(closed ? [] : describeSink(owner)),
      ],
      needs: [...needs].sort((a, b) => a - b),
      ...(hostCalls?.has(id) && { hostCalls: [...hostCalls.get(id)!].map((name) => name.replace(/^user:/, '')) }),
    };
  });
}

/** For each node, the ids of the pipelines that give its rows. */
export function pipelinesByNode(root: Stream): Map<Relation, number[]> {
  const found = new Map<Relation, number[]>();
  for (const { id, pipeline, owner } of listPipelines(root)) {
    const nodes = pipeline.outputs.map(({ relation }) => relation);
    // A fetch that no pipeline reads belongs to those that fill it.
    for (let stream = owner; stream.kind === 'fetch' && !pipeline.closed; stream = stream.input) {
      if (owner === root || stream !== owner) nodes.push(stream.relation);
    }
    for (const node of nodes) {
      if (!found.has(node)) found.set(node, []);
      found.get(node)!.push(id);
    }
  }
  return found;
}

function kindOf(owner: Breaker | Stream): string {
  if (owner.kind === 'pipelines') return 'stream';
  return owner.kind !== 'sort' ? owner.kind : owner.limit < Infinity ? 'select_k' : 'order_by';
}
