import { describePipelines } from '../../compiler/explain/describe-pipelines.js';
import type { Recorder, TimeSpan } from '../../runtime/recorder.js';
import type { Trace, TraceEvent } from '../host/options.js';

const PROCESS = 1;

export function traceOf({ programs, spans, droppedSpans }: Recorder): Trace {
  const described = new Map(
    programs.map((program, i) => [program, { part: i + 1, pipelines: describePipelines(program.pipelines) }]),
  );
  const identify = ({ program, pipeline, name }: TimeSpan): Pick<TraceEvent, 'name' | 'cat' | 'args'> => {
    if (!program) return { name: name!, cat: 'compile', args: {} };
    const { part, pipelines } = described.get(program)!;
    const { steps } = pipelines[pipeline! - 1];
    const title = `${programs.length > 1 ? `part ${part}, ` : ''}pipeline ${pipeline}`;
    return name === undefined
      ? { name: `${title}: ${steps.join(' -> ')}`, cat: 'pipeline', args: { pipeline: pipeline! } }
      : { name: `${title}: finish ${steps.at(-1)}`, cat: 'breaker', args: { pipeline: pipeline!, function: name } };
  };
  const threads = [...new Set([0, ...spans.map(({ thread }) => thread)])].sort((a, b) => a - b);
  const process = droppedSpans > 0 ? `millrace (without its last ${droppedSpans} events)` : 'millrace';
  return {
    traceEvents: [
      metadata('process_name', 0, process),
      ...threads.map((thread) => metadata('thread_name', thread, thread === 0 ? 'engine' : `worker ${thread}`)),
      ...spans.map((span): TraceEvent => {
        // Rounding the ends, and not the length, keeps neighbours apart.
        const [ts, end] = [Math.round(span.start * 1000), Math.round(span.end * 1000)];
        return { ...identify(span), ph: 'X', pid: PROCESS, tid: span.thread, ts, dur: end - ts };
      }),
    ],
  };
}

function metadata(name: string, tid: number, value: string): TraceEvent {
  return { name, cat: '__metadata', ph: 'M', pid: PROCESS, tid, ts: 0, args: { name: value } };
}
