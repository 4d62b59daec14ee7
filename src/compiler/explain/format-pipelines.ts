import type { Breaker, Pipeline, Source, Step, Stream } from '../pipelines/pipeline.js';

/** One line for each pipeline, after those that it depends on. */
export function formatPipelines(root: Stream): string {
  const lines: string[] = [];
  const names = new Map<Breaker | Stream, string>();

  const nameOf = (owner: Breaker | Stream, kind: string, pipelines: readonly Pipeline[]): string => {
    if (!names.has(owner)) {
      const bodies = pipelines.map(({ source, steps }) => [describeSource(source), ...steps.map(describeStep)]);
      const name = `${kind} ${names.size + 1}`;
      names.set(owner, name);
      bodies.forEach((body, i) => lines.push([...body, ...(pipelines[i].closed ? [] : [name])].join(' -> ')));
    }
    return names.get(owner)!;
  };
  const describeBreaker = (breaker: Breaker): string => {
    const kind = breaker.kind !== 'sort' ? breaker.kind : breaker.limit < Infinity ? 'select_k' : 'order_by';
    return nameOf(breaker, kind, breaker.pipelines);
  };
  const describeStream = (stream: Stream): string => {
    if (stream.kind === 'pipelines') return nameOf(stream, 'stream', stream.pipelines);
    return `${describeStream(stream.input)} -> fetch`;
  };
  const describeSource = (source: Source): string => {
    if (source.kind === 'table') return `scan ${source.table.name}`;
    if (source.kind === 'stream') return describeStream(source.stream);
    const rows = source.kind === 'breaker' ? '' : source.matched ? 'matched rows of ' : 'unmatched rows of ';
    return rows + describeBreaker(source.breaker);
  };
  const describeStep = (step: Step): string =>
    step.kind === 'probe' ? `probe ${describeBreaker(step.breaker)}` : step.kind;

  const result = describeStream(root);
  return [...lines, `${result} -> result`].join('\n');
}
