import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { declare } from '../../../src/index.js';
import { scratchFolder } from '../../cli/scratch-folder.js';
import { endlessNumbers, testEngine } from '../../support/engines.js';
import { diskFull, keyed, memoryEngine, type Step } from './support.js';

const OLD = { 'out/k=0/part-0.csv': 'a', 'out/k=0/more.csv': 'b', 'out/k=0/x/y.csv': 'c', 'out/k=9/part-0.csv': 'd' };
const NEW = { 'out/k=0/part-0.csv': 'n\n0\n3\n', 'out/k=1/part-0.csv': 'n\n1\n', 'out/k=2/part-0.csv': 'n\n2\n' };
const OPTIONS = { baseDir: 'mem://out', format: 'csv', partitioning: ['k'], maxOpenFiles: 2 } as const;
const STEPS: Step[] = ['makeFolder', 'create', 'write', 'close', 'rename'];

describe.each([
  ['error', {}, NEW],
  ['overwrite_or_ignore', OLD, { ...OLD, ...NEW }],
  ['delete_matching', OLD, { ...NEW, 'out/k=9/part-0.csv': 'd' }],
] as const)('existingDataBehavior %s', (existingDataBehavior, old, expected) => {
  /** Makes a fault at each step in turn, until the write gets through. */
  async function atEachStep(steps: Step[], code: string, fault: (controller: AbortController) => void) {
    for (let nth = 1; ; nth++) {
      let count = 0;
      const controller = new AbortController();
      const { engine, handles, content } = await memoryEngine(old, (step) => {
        if (steps.includes(step) && ++count === nth) fault(controller);
      });
      const error = await engine
        .from(keyed(4, 3))
        .write({ ...OPTIONS, existingDataBehavior, maxRowsPerGroup: 1 }, controller)
        .then(
          () => undefined,
          (error) => error,
        );
      expect(handles.open).toBe(0);
      expect(await content()).toEqual(error ? old : expected);
      if (!error) return { faults: nth - 1, count };
      expect([error.code, count >= nth], error.message).toEqual([code, true]);
    }
  }

  it.each(STEPS)('leaves all as it was whichever %s fails', async (step) => {
    const { faults, count } = await atEachStep([step], 'io', () => {
      throw diskFull();
    });
    expect(faults).toBe(count);
    expect(faults).toBeGreaterThanOrEqual(3);
  });

  it('leaves all as it was whichever sync fails, or says that the dataset is written', async () => {
    const outcomes = new Set<string>();
    for (let nth = 1, count = Infinity; count >= nth - 1; nth++) {
      count = 0;
      const { engine, content } = await memoryEngine(old, (step) => {
        if (step === 'sync' && ++count === nth) throw diskFull();
      });
      const writing = engine.from(keyed(4, 3)).write({ ...OPTIONS, existingDataBehavior });
      const outcome = await writing.then(
        () => 'written',
        ({ message }: Error) => message.split(',')[0],
      );
      outcomes.add(outcome);
      if (outcome === 'the disk is full') expect(await content()).toEqual(old);
      else expect(await content()).toMatchObject(expected);
    }
    expect([...outcomes]).toEqual(['the disk is full', 'the dataset is written', 'written']);
  });

  it('leaves all as it was whenever it is cancelled', async () => {
    const { faults } = await atEachStep(STEPS, 'cancelled', (controller) => controller.abort());
    expect(faults).toBeGreaterThan(15);
  });
});

it('refuses a folder that is not empty', async () => {
  const { engine, content } = await memoryEngine(OLD);
  await expect(engine.from(keyed(4, 3)).write(OPTIONS)).rejects.toThrow('mem://out is not empty');
  expect(await content()).toEqual(OLD);
});

it('shows no file while it runs, and leaves none when stopped', async () => {
  let written!: () => void;
  const writing = new Promise<void>((resolve) => (written = resolve));
  const { engine, files, handles, content } = await memoryEngine({}, (step) => step === 'write' && written());
  const source = endlessNumbers(100);
  const sink = declare('write', { baseDir: 'mem://out', format: 'csv', maxRowsQueued: 100 });
  const plan = engine.from({ schema: source.schema, batches: source.batches }).through(sink).plan().start();
  await Promise.race([writing, plan.finished]);
  expect(files.paths().map((path) => /^out\/\.millrace-.*\.(\w+)$/.exec(path)?.[1])).toEqual(['tmp', 'writing']);
  await plan.stop();
  expect([await content(), handles.open, source.closed]).toEqual([{}, 0, true]);
});

it('leaves nothing when its source fails', async () => {
  const { engine, handles, content } = await memoryEngine();
  const table = keyed(400, 3, 10);
  async function* batches() {
    yield* table.batches;
    throw new Error('midway');
  }
  const writing = engine.from({ schema: table.schema, batches }).write({ ...OPTIONS, maxRowsQueued: 5 });
  await expect(writing).rejects.toThrow('midway');
  expect([await content(), handles.open]).toEqual([{}, 0]);
});

it('keeps old data, and says where, if it cannot be put back', async () => {
  let renames = 0;
  const { engine, content } = await memoryEngine(OLD, (step) => {
    if (step === 'rename' && ++renames > 2) throw diskFull();
  });
  const writing = engine.from(keyed(4, 3)).write({ ...OPTIONS, existingDataBehavior: 'delete_matching' });
  await expect(writing).rejects.toThrow(/old files remain as \.millrace-.*\.old in mem:\/\/out/);
  expect(
    Object.values(await content())
      .sort()
      .join(''),
  ).toBe('abcd');
  renames = -Infinity;
  await expect(engine.from(keyed(4, 3)).write(OPTIONS)).rejects.toThrow('is not empty');
  expect(await content()).toEqual(OLD);
});

it('never deletes behind a symbolic link', async () => {
  const root = scratchFolder();
  for (const folder of ['kept', 'out/k=0']) mkdirSync(`${root}/${folder}`, { recursive: true });
  writeFileSync(`${root}/kept/file`, '');
  for (const link of ['out/k=0/link', 'out/k=1']) symlinkSync(`${root}/kept`, `${root}/${link}`);
  const engine = await testEngine({ threads: 1, allow: { write: [root] } });
  const options = { ...OPTIONS, baseDir: `${root}/out`, existingDataBehavior: 'delete_matching' } as const;
  await expect(engine.from(keyed(2, 2)).write(options)).rejects.toThrow('it is a symbolic link');
  await engine.from(keyed(2, 1)).write(options);
  expect([readdirSync(`${root}/out/k=0`), readdirSync(`${root}/kept`)]).toEqual([['part-0.csv'], ['file']]);
});
