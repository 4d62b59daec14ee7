import fc from 'fast-check';
import { getEventListeners } from 'node:events';
import { expect, it } from 'vitest';
import { type Nursery, nursery } from '../../../src/runtime/scheduler/nursery.js';
import type { Scheduler } from '../../../src/runtime/scheduler/scheduler.js';
import { taskGroup } from '../../../src/runtime/scheduler/task-group.js';
import { type Throttle, throttle } from '../../../src/runtime/scheduler/throttle.js';
import { gate, turn } from './support.js';

const rarely = fc.nat(24).map((n) => n === 24);
const job = { cost: fc.nat(4), sync: fc.boolean(), fails: rarely };
const scenario = fc.record({
  layers: fc.array(
    fc.record({
      parent: fc.nat(),
      budget: fc.option(fc.integer({ min: 1, max: 3 }), { freq: 2 }),
      closes: fc.boolean(),
    }),
    { maxLength: 5 },
  ),
  jobs: fc.array(fc.record({ ...job, layer: fc.nat(), children: fc.array(fc.record(job), { maxLength: 2 }) }), {
    maxLength: 8,
  }),
  /** What the outside world does, step by step. */
  moves: fc.array(fc.record({ kind: fc.constantFrom('end', 'end', 'pause', 'resume', 'wait'), pick: fc.nat() }), {
    maxLength: 30,
    size: 'max',
  }),
  cancelAt: fc.option(fc.nat(30), { freq: 2 }),
});
type Scenario = typeof scenario extends fc.Arbitrary<infer T> ? T : never;
type Job = Scenario['jobs'][number]['children'][number] & { children?: Job[] };

interface Layer {
  scheduler: Scheduler;
  parent?: Layer;
  budget?: number;
  running: number[];
  unfinished: number;
  finishes: number;
}

/** Plays a scenario, and notes in `faults` every rule that the schedulers break on the way. */
class Play {
  readonly faults: string[] = [];
  readonly layers: Layer[] = [];
  readonly throttles: Throttle[] = [];
  readonly gates: (() => void)[] = [];
  readonly errors: Error[] = [];
  running = 0;
  cleanUps = 0;

  start(tasks: Nursery, { layers, jobs }: Scenario) {
    tasks.defer(async () => {
      if (this.running > 0) this.faults.push('cleaned up under a running task');
      await this.wait();
      this.cleanUps++;
    });
    this.layers.push({ scheduler: tasks, running: [], unfinished: 0, finishes: 0 });
    const closers = layers.map((layer) => this.addLayer(layer));
    for (const job of jobs) this.spawn(this.layers[job.layer % this.layers.length], job);
    for (const close of closers) close?.();
  }

  addLayer({ parent: pick, budget, closes }: Scenario['layers'][number]) {
    const parent = this.layers[pick % this.layers.length];
    const add = (scheduler: Scheduler): Layer => {
      this.layers.push({ scheduler, parent, budget: budget ?? undefined, running: [], unfinished: 0, finishes: 0 });
      return this.layers.at(-1)!;
    };
    if (budget !== null) {
      this.throttles.push(throttle(parent.scheduler, budget));
      return void add(this.throttles.at(-1)!);
    }
    const group = taskGroup(parent.scheduler, () => {
      if (++layer.finishes > 1) this.faults.push('finished twice');
      if (layer.unfinished > 0) this.faults.push('finished before its tasks');
    });
    const layer = add(group);
    return closes ? () => group.close() : undefined;
  }

  spawn(layer: Layer, { cost, sync, fails, children = [] }: Job) {
    const chain: Layer[] = [];
    for (let link: Layer | undefined = layer; link; link = link.parent) chain.push(link);
    for (const link of chain) link.unfinished++;
    const end = () => {
      for (const child of children) this.spawn(layer, child);
      this.running--;
      for (const { running } of chain) running.splice(running.indexOf(cost), 1);
      if (fails) throw this.errors[this.errors.push(new Error('planned')) - 1];
      for (const link of chain) link.unfinished--;
    };
    const task = (signal: AbortSignal) => {
      if (signal.aborted) this.faults.push('started after an abort');
      this.running++;
      for (const { running, budget = Infinity } of chain) {
        if (running.push(cost) > 1 && running.reduce((a, b) => a + b) > budget) this.faults.push('over budget');
      }
      return sync ? end() : this.wait().then(end);
    };
    layer.scheduler.spawn(task, { cost });
  }

  wait() {
    const { passed, open } = gate();
    this.gates.push(open);
    return passed;
  }

  async move({ kind, pick }: Scenario['moves'][number]) {
    if (kind === 'end') this.gates.splice(pick % this.gates.length, 1)[0]?.();
    else if (kind === 'wait') await turn();
    else this.throttles[pick % this.throttles.length]?.[kind]();
  }
}

it('keeps its promises under any interleaving, failure and cancellation', async () => {
  const unhandled: unknown[] = [];
  const noteUnhandled = (error: unknown) => unhandled.push(error);
  process.on('unhandledRejection', noteUnhandled);
  const endings = new Set<string>();
  const property = fc.asyncProperty(scenario, async (scenario) => {
    const play = new Play();
    const controller = new AbortController();
    let outcome: { error?: unknown; running: number; cleanUps: number } | undefined;
    const settle = (error?: unknown) => (outcome = { error, running: play.running, cleanUps: play.cleanUps });
    nursery((tasks) => play.start(tasks, scenario), { signal: controller.signal }).then(settle, settle);

    for (const [step, move] of scenario.moves.entries()) {
      if (step === scenario.cancelAt) controller.abort();
      await play.move(move);
    }
    for (const paused of play.throttles) paused.resume();
    do {
      for (const open of play.gates.splice(0)) open();
      await turn();
    } while (play.gates.length > 0);

    expect(outcome).toMatchObject({ running: 0, cleanUps: 1 });
    expect(play.faults).toEqual([]);
    expect(unhandled).toEqual([]);
    for (const signal of [controller.signal, play.layers[0].scheduler.signal]) {
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    }
    const { error } = outcome!;
    if (error === undefined) {
      endings.add('success');
      expect(play.errors).toEqual([]);
      expect(play.layers[0].unfinished).toBe(0);
      for (const { parent, budget, finishes } of play.layers) expect(finishes).toBe(parent && !budget ? 1 : 0);
    } else if (play.errors.includes(error as Error)) {
      endings.add('failure');
    } else {
      endings.add('cancelled');
      expect([controller.signal.aborted, error]).toMatchObject([true, { code: 'cancelled' }]);
    }
  });
  try {
    await fc.assert(property, { seed: 20, numRuns: 3000 });
  } finally {
    process.off('unhandledRejection', noteUnhandled);
  }
  expect(endings).toEqual(new Set(['success', 'failure', 'cancelled']));
});
