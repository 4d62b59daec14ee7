import { tableFromArrays } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import type { MillraceError, WritableFileSystem, WriteOptions } from '../../../src/index.js';
import { findFiles } from '../../../src/io/dataset/find-files.js';
import { testEngine } from '../../support/engines.js';
import {
  afterPowerCuts,
  type Content,
  contentAfter,
  historyOf,
  memoryOf,
  type Operation,
  recordingDisk,
} from './recording-disk.js';
import { keyed } from './support.js';

const LONG = `${'long'.repeat(61)}-`;
const FLAT = { 'out/part-0.csv': 'n\n10\n', 'out/more.csv': 'n\n11\n', 'out/x/y.csv': 'n\n12\n' };
const PARTED = {
  'out/k=0/part-0.csv': 'n\n10\n',
  'out/k=0/more.csv': 'n\n11\n',
  'out/k=0/x/y.csv': 'n\n12\n',
  'out/k=9/part-0.csv': 'n\n13\n',
};
const NEW_FLAT = { 'out/part-0.csv': 'k,n\n0,0\n1,1\n', 'out/part-1.csv': 'k,n\n0,2\n' };
const NEW_PARTED = { 'out/k=0/part-0.csv': 'n\n0\n2\n', 'out/k=1/part-0.csv': 'n\n1\n' };
const SCANS = ['', 'out', 'out/**/*.csv', 'out/*/part-0.csv', 'out/k=0', 'out/k=1', 'out/k=0/x', 'out/k=0/part-0.csv'];
const NAMES_THE_CAUSE = /a write to .* was interrupted.*another write/;

const by = { partitioning: ['k'] };
const overwrite = { existingDataBehavior: 'overwrite_or_ignore' } as const;
const replace = { existingDataBehavior: 'delete_matching' } as const;

describe.each<[string, Partial<WriteOptions>, Content, Content]>([
  ['a first write', {}, {}, NEW_FLAT],
  ['a first write of partitions', by, {}, NEW_PARTED],
  ['a first write of nested partitions', { partitioning: ['k', 'j'] }, {}, { 'out/k=0/j=7/part-0.csv': 'n\n0\n' }],
  ['overwrite_or_ignore', overwrite, FLAT, { ...FLAT, ...NEW_FLAT }],
  ['overwrite_or_ignore of partitions', { ...by, ...overwrite }, PARTED, { ...PARTED, ...NEW_PARTED }],
  ['delete_matching', replace, FLAT, NEW_FLAT],
  ['delete_matching of partitions', { ...by, ...replace }, PARTED, { ...NEW_PARTED, 'out/k=9/part-0.csv': 'n\n13\n' }],
  [
    'one file over another',
    { ...replace, maxRowsPerFile: 3 },
    { 'out/part-0.csv': 'n\n10\n' },
    { 'out/part-0.csv': 'k,n\n0,0\n1,1\n0,2\n' },
  ],
  [
    'names of full length',
    { ...replace, basenameTemplate: `${LONG}{i}.csv` },
    { [`out/${LONG}0.csv`]: 'n\n10\n' },
    { [`out/${LONG}0.csv`]: NEW_FLAT['out/part-0.csv'], [`out/${LONG}1.csv`]: NEW_FLAT['out/part-1.csv'] },
  ],
])('%s', (_, options, old, written) => {
  const isNested = String(options.partitioning) === 'k,j';
  const table = isNested ? tableFromArrays({ k: ['0'], j: ['7'], n: ['0'] }) : keyed(3, 2);

  async function setUp() {
    const mem = {} as WritableFileSystem;
    const engine = await testEngine({ threads: 1, fileSystems: { mem }, allow: { write: ['mem://'] } });
    /** Writes on the disk that `history` leaves. The log up to any point is what a kill at that point leaves. */
    const write = async (history: readonly Operation[], more: Partial<WriteOptions> = {}) => {
      const { files, log } = recordingDisk(history);
      Object.assign(mem, files);
      const settings = { baseDir: 'mem://out', format: 'csv', maxRowsPerFile: 2, ...options, ...more } as const;
      const error = await engine
        .from(table)
        .write(settings)
        .then(
          () => undefined,
          (error: MillraceError) => error,
        );
      const stops = Array.from({ length: log.length - history.length }, (_, i) => log.slice(0, history.length + i + 1));
      return { error, log, stops };
    };
    const [before, after] = await Promise.all([old, written].map((content) => scans(content)));
    const checked = new Set<string>();

    /** Every scan gives the same side of the commit or names the cause, and recovery leaves that side. */
    const checkScans = async (content: Content): Promise<Content> => {
      const seen = await scans(content);
      const sides = [before, after].map((side) =>
        seen.every((scan, i) => scan === side[i] || NAMES_THE_CAUSE.test(scan)),
      );
      expect(sides, JSON.stringify({ content, seen }, null, 1)).toContain(true);
      return seen[1] === after[1] ? written : old;
    };
    const check = async (content: Content): Promise<void> => {
      const key = JSON.stringify(content).replace(/\.millrace-\w+(\.\d+\.[\w-]+\.[\w-]+(?=\.\d+\.))?/g, '');
      if (checked.has(key)) return;
      checked.add(key);
      const side = await checkScans(content);
      const history = await historyOf(content);
      if (options.existingDataBehavior) {
        const refused = await write(history, { existingDataBehavior: 'error' });
        expect(refused.error?.message).toContain('is not empty');
        expect(withoutEmptyX(contentAfter(refused.log))).toEqual(side);
      }
      const retry = await write(history);
      const isComplete = side === written && !options.existingDataBehavior;
      expect(retry.error?.reason).toBe(isComplete ? 'the folder mem://out is not empty' : undefined);
      expect(contentAfter(retry.log)).toEqual(written);
    };
    const first = await write(await historyOf(old));
    expect(first.error).toBeUndefined();
    return { write, check, checkScans, checked, ...first };
  }

  it('is whole when the writer is killed after any operation', async () => {
    const { check, checked, stops } = await setUp();
    for (const stop of stops) await check(contentAfter(stop));
    expect(checked.size).toBeGreaterThan(4);
  });

  it('is whole when the power is cut after any operation, and lasts once it has returned', async () => {
    const { check, stops, log } = await setUp();
    for (const stop of stops) for (const content of afterPowerCuts(stop)) await check(content);
    for (const content of afterPowerCuts(log)) expect((await scans(content))[1]).toBe((await scans(written))[1]);
  });

  it('is whole when its recovery is killed, or loses power, after any operation', async () => {
    const { write, check, stops } = await setUp();
    const isIn = (state: string) => (stop: Operation[]) =>
      Object.keys(contentAfter(stop)).some((path) => path.endsWith(state));
    // With most to undo, or most to finish.
    const worst = [
      stops.findLast(isIn('.writing')),
      stops.findLast(isIn('.committing')),
      stops.find(isIn('.committed')),
    ];
    for (const killed of worst.filter((stop) => stop !== undefined)) {
      for (const stop of (await write(killed, { existingDataBehavior: 'error' })).stops) {
        for (const content of [contentAfter(stop), ...afterPowerCuts(stop)]) await check(content);
      }
    }
  });
});

/** What each scan would read. No file and no folder are the same to a reader. */
async function scans(content: Content): Promise<string[]> {
  const files = memoryOf(content);
  const read = async (path: string): Promise<string> => {
    const { paths } = await findFiles({ path: `mem://${path}` }, files);
    return paths.map((each) => `${each}: ${content[each.slice('mem://'.length)]}`).join();
  };
  return Promise.all(
    SCANS.map((path) =>
      read(path).catch(({ message }: Error) => (/no such file|no file matches/.test(message) ? '' : message)),
    ),
  );
}

/** An old subfolder that was emptied just before the kill is not known to be the write's. */
function withoutEmptyX(content: Content): Content {
  return Object.fromEntries(Object.entries(content).filter(([path]) => !path.endsWith('/x/')));
}
