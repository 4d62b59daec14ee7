import type { Trace } from '../public.js';
import { button, download, element, note, toolbar } from './dom.js';

/** The tasks of one name, in microseconds. */
interface Activity {
  start: number;
  end: number;
  busy: number;
}

/** For each phase and pipeline, the time of its tasks and when in the run they took place. */
export function timingsView(trace: Trace): Node[] {
  const activities = [...activitiesOf(trace)].sort(([, a], [, b]) => a.start - b.start);
  const origin = activities[0]?.[1].start ?? 0;
  const whole = Math.max(1, ...activities.map(([, { end }]) => end - origin));
  const rows = activities.map(([name, { start, end, busy }]) => {
    const bar = element('div', { className: 'bar' });
    bar.style.marginLeft = `${(100 * (start - origin)) / whole}%`;
    bar.style.width = `${(100 * (end - start)) / whole}%`;
    const time = element('td', { className: 'number' }, milliseconds(busy));
    return element('tr', {}, element('td', {}, name), time, element('td', {}, bar));
  });
  const headings = [
    element('th', {}, 'Work'),
    element('th', { className: 'number' }, 'Time'),
    element('th', {}, `0 to ${milliseconds(whole)}`),
  ];
  const save = button('Download Chrome trace', () => download('trace.json', [JSON.stringify(trace)]));
  return [
    toolbar(save, note('Time is summed over the threads.')),
    element('table', { className: 'timings' }, element('tr', {}, ...headings), ...rows),
  ];
}

function activitiesOf({ traceEvents }: Trace): Map<string, Activity> {
  const activities = new Map<string, Activity>();
  for (const { ph, name, ts = 0, dur = 0 } of traceEvents) {
    if (ph !== 'X') continue;
    const { start, end, busy } = activities.get(name) ?? { start: ts, end: ts, busy: 0 };
    activities.set(name, { start: Math.min(start, ts), end: Math.max(end, ts + dur), busy: busy + dur });
  }
  return activities;
}

function milliseconds(microseconds: number): string {
  return `${(microseconds / 1000).toFixed(1)} ms`;
}
