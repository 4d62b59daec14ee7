import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { memoryFiles, type WritableFileSystem, type WriteOptions } from '../../../src/index.js';
import { LEASE_MS } from '../../../src/io/dataset-writer/commit-record.js';
import { findFiles } from '../../../src/io/dataset/find-files.js';
import { localProcesses } from '../../../src/node/local-processes.js';
import { scratchFolder } from '../../cli/scratch-folder.js';
import { rowsOf, testEngine } from '../../support/engines.js';
import { diskFull, keyed, memoryEngine } from './support.js';

const ERROR = { baseDir: 'mem://out', format: 'csv', partitioning: ['k'] } as const;
const OVERWRITE = { ...ERROR, existingDataBehavior: 'overwrite_or_ignore' } as const;
const REPLACE = { ...ERROR, existingDataBehavior: 'delete_matching' } as const;
const NEW = { 'out/k=0/part-0.csv': 'n\n0\n', 'out/k=1/part-0.csv': 'n\n1\n' };

/** A process of this machine with an id that none has. */
const ENDED = (await localProcesses.current()).replace(/-\d+-\d+$/, '-999999999-1');
const record = (state: string, process = ENDED) => `.millrace-w.1.${process}.h.0.${state}`;

/** Writes whose renames wait, from the one that `stopsAt` picks, until `resume`. */
async function pausable(files: WritableFileSystem, stopsAt: (to: string) => boolean) {
  let [stop, resume] = [(): void => {}, (): void => {}];
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const resumed = new Promise<void>((resolve) => (resume = resolve));
  const rename = async (from: string, to: string) => {
    if (stopsAt(to)) await (stop(), resumed);
    return files.rename(from, to);
  };
  const engine = await testEngine({
    threads: 1,
    fileSystems: { mem: { ...files, rename } },
    allow: { write: ['mem://out'] },
  });
  return { write: (options: WriteOptions) => engine.from(keyed(4, 2)).write(options), stopped, resume };
}

describe('writes that run together', () => {
  it('all add their files', async () => {
    const { engine, files } = await memoryEngine();
    const write = (n: number) => engine.from(keyed(2, 2)).write({ ...OVERWRITE, basenameTemplate: `${n}-{i}.csv` });
    const written = await Promise.all([0, 1, 2, 3, 4].map(write));
    expect(files.paths()).toEqual(
      written.flatMap((each) => each.map(({ path }) => path.slice('mem://'.length))).sort(),
    );
    expect(files.paths()).toHaveLength(10);
  });

  it("leave each other's drafts alone", async () => {
    const { engine, files, content } = await memoryEngine();
    const slow = await pausable(files, (to) => to.endsWith('.committing'));
    const writing = slow.write(REPLACE);
    await slow.stopped;
    await expect(engine.from(keyed(2, 2)).write(ERROR)).rejects.toThrow('a write that is running');
    await engine.from(keyed(2, 2)).write(REPLACE);
    slow.resume();
    await writing;
    expect(await content()).toEqual({ 'out/k=0/part-0.csv': 'n\n0\n2\n', 'out/k=1/part-0.csv': 'n\n1\n3\n' });
  });

  it('commit in turn, and the wait can be cancelled', async () => {
    const { engine, files, content } = await memoryEngine();
    const slow = await pausable(files, (to) => to.endsWith('k=1/part-0.csv'));
    const first = slow.write(REPLACE);
    await slow.stopped;
    const second = engine.from(keyed(2, 2)).write(REPLACE);
    const third = engine.from(keyed(9, 9)).write(REPLACE, { signal: AbortSignal.timeout(100) });
    await expect(third).rejects.toMatchObject({ code: 'cancelled' });
    slow.resume();
    await Promise.all([first, second]);
    expect(await content()).toEqual(NEW);
  });

  it('tell the one that was taken for dead, and keep the other whole', async () => {
    const { engine, files, content } = await memoryEngine();
    const slow = await pausable(files, (to) => to.endsWith('.committing'));
    const writing = slow.write(OVERWRITE);
    await slow.stopped;
    const own = files.paths().find((path) => path.endsWith('.writing'))!;
    await files.rename(own, own.replace(/[\w-]+\.[\w-]+(?=\.0\.writing)/, 'elsewhere.h'));
    await engine.from(keyed(2, 2)).write(OVERWRITE);
    slow.resume();
    await expect(writing).rejects.toThrow('another write has undone it');
    expect(await content()).toEqual(NEW);
  });

  it("take over another machine's commit only once it has stood still", async () => {
    const old = { [`out/${record('committing', 'elsewhere')}`]: '', 'out/k=5/.millrace-w.1.a.csv.old': 'old' };
    const { engine, content } = await memoryEngine(old);
    const write = (signal?: AbortSignal) => engine.from(keyed(2, 2)).write(OVERWRITE, { signal });
    await expect(write(AbortSignal.timeout(100))).rejects.toMatchObject({ code: 'cancelled' });
    expect(await content()).toEqual(old);
    let now = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += LEASE_MS / 4));
    onTestFinished(() => clock.mockRestore());
    await write();
    expect(await content()).toEqual({ ...NEW, 'out/k=5/a.csv': 'old' });
  });

  it('show life in a long commit', async () => {
    let now = Date.now();
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const names = new Set<string>();
    const { engine, files, content } = await memoryEngine({}, () => {
      now += LEASE_MS / 10;
      for (const path of files.paths()) if (path.endsWith('.committing')) names.add(path);
    });
    await engine.from(keyed(2, 2)).write(ERROR);
    expect([names.size > 2, await content()]).toEqual([true, NEW]);
  });
});

describe('a scan', () => {
  it('lists again when a commit falls between two folders', async () => {
    const { files } = await memoryEngine({ 'out/k=0/old.csv': '', 'out/k=1/old.csv': '' });
    const slow = await pausable(files, (to) => to.endsWith('.committing'));
    const writing = slow.write(REPLACE);
    await slow.stopped;
    const list = async (folder: string) => {
      if (folder.endsWith('k=1')) await (slow.resume(), writing);
      return files.list(folder);
    };
    expect((await findFiles({ path: 'out' }, { ...files, list })).paths).toEqual(Object.keys(NEW));
  });

  it('fails when a commit falls between the files that it reads', async () => {
    const { engine: writer, files } = await memoryEngine();
    await writer.from(keyed(40, 40)).write(ERROR);
    let writing: Promise<unknown> | undefined;
    const open = async (path: string) => {
      if (path.includes('k=39/')) await (writing ??= writer.from(keyed(80, 40)).write(REPLACE));
      return files.open(path);
    };
    const reader = await testEngine({
      threads: 1,
      fileSystems: { mem: { ...files, open } },
      allow: { read: ['mem://out'] },
    });
    await expect(reader.scan('mem://out').toTable()).rejects.toThrow('it changed during the scan');
  });

  it('names the cause and the cure, also where it may not see the record', async () => {
    const mem = memoryFiles({
      [`out/${record('committing')}`]: '',
      'out/k=0/.millrace-commit': '',
      'out/k=0/.millrace-w.1.a.csv.old': 'n\n1\n',
      'out/k=0/b.csv': 'n\n2\n',
    });
    const scan = async (allowed: string, path: string) =>
      (await testEngine({ threads: 1, fileSystems: { mem }, allow: { read: [allowed] } })).scan(path).toTable();
    await expect(scan('mem://out', 'mem://out/k=0/b.csv')).rejects.toThrow(
      /a write to mem:\/\/out was interrupted.*another write to mem:\/\/out/,
    );
    await expect(scan('mem://out/k=0', 'mem://out/k=0')).rejects.toThrow('a write to the dataset that holds it');
    expect(rowsOf(await scan('mem://out/k=0/b.csv', 'mem://out/k=0/b.csv'))).toEqual([[2n]]);
  });
});

it('brings back a file whose name differs only in a letter case that the file system ignores', async () => {
  const files = memoryFiles({ 'out/k=0/PART-0.csv': 'old' });
  const stored = (path: string) => {
    const match = files.paths().find((each) => `mem://${each}`.toLowerCase() === path.toLowerCase());
    return match ?? path;
  };
  const mem: WritableFileSystem = {
    ...files,
    kindOf: (path) => files.kindOf(stored(path)),
    remove: (path) => files.remove(stored(path)),
    rename: (from, to) =>
      to.endsWith('.committed') ? Promise.reject(diskFull()) : files.rename(stored(from), stored(to)),
  };
  const engine = await testEngine({ threads: 1, fileSystems: { mem }, allow: { write: ['mem://out'] } });
  await expect(engine.from(keyed(2, 2)).write(OVERWRITE)).rejects.toThrow('the disk is full');
  expect(files.paths().map((path) => `${path} ${Buffer.from(files.get(path)!)}`)).toEqual(['out/k=0/PART-0.csv old']);
});

describe('a dataset within another', () => {
  it('is not written while the outer commit is open', async () => {
    const old = { [`out/${record('committing')}`]: '', 'out/k=0/.millrace-w.1.part-0.csv.old': 'old' };
    const { engine, content } = await memoryEngine(old);
    const writing = engine.from(keyed(2, 2)).write({ ...REPLACE, baseDir: 'mem://out/k=0', partitioning: [] });
    await expect(writing).rejects.toThrow('another write to mem://out,');
    expect(await content()).toEqual(old);
  });

  it('is recovered by a write to the outer one', async () => {
    const { engine, content } = await memoryEngine({
      [`out/k=0/.millrace-w.0.${ENDED}.h.0.committing`]: '',
      'out/k=0/.millrace-w.0.a.csv.old': 'old',
    });
    await engine.from(keyed(2, 2)).write(OVERWRITE);
    expect(await content()).toEqual({ ...NEW, 'out/k=0/a.csv': 'old' });
  });
});

describe.each([
  ['of version 0.1.0', (name: string) => `.millrace-1x-7.${name}.old`, '.millrace-1x-3.tmp', {}],
  ['whose record is lost', (name: string) => `.millrace-w.1.${name}.old`, '.millrace-w.1.3.tmp', {}],
  [
    'whose record is damaged',
    (name: string) => `.millrace-w.1.${name}.old`,
    '.millrace-w.1.3.tmp',
    { [`out/${record('commi')}`]: '' },
  ],
])('hidden files %s', (_, old, draft, other) => {
  const flag = draft.includes('-w.') ? { 'out/k=0/.millrace-commit': '' } : {};
  const kept = { [`out/k=0/${old('a.csv')}`]: 'only copy', ...flag, ...other };
  const left = { ...kept, [`out/k=1/${old('part-0.csv')}`]: 'replaced', [`out/k=1/${draft}`]: '' };

  it('stop a scan, and go only as the rows in them would', async () => {
    const { engine, files, content } = await memoryEngine(left);
    await expect(findFiles({ path: 'out' }, files)).rejects.toThrow(/rows may be hidden.*renamed to the name/);
    await expect(engine.from(keyed(2, 2)).write(ERROR)).rejects.toThrow('is not empty');
    expect(await content()).toEqual(left);
    await engine.from(keyed(2, 2)).write(OVERWRITE);
    expect(await content()).toEqual({ ...NEW, ...kept });
    await engine.from(keyed(2, 2)).write(REPLACE);
    expect(await content()).toEqual({ ...NEW, ...other });
  });

  it('do not block a first write if they are all drafts', async () => {
    const { engine, content } = await memoryEngine({ [`out/k=7/${draft}`]: 'n\n' });
    await engine.from(keyed(2, 2)).write(ERROR);
    expect(await content()).toEqual(NEW);
  });
});

describe('on a disk', () => {
  async function onDisk(content: Record<string, string>, links: Record<string, string>) {
    const root = scratchFolder();
    for (const [path, text] of Object.entries(content)) {
      mkdirSync(dirname(`${root}/${path}`), { recursive: true });
      writeFileSync(`${root}/${path}`, text);
    }
    for (const [link, target] of Object.entries(links)) symlinkSync(`${root}/${target}`, `${root}/${link}`);
    const engine = await testEngine({ threads: 1, allow: { write: [root] } });
    const write = (options: WriteOptions) => engine.from(keyed(2, 2)).write({ ...options, baseDir: `${root}/out` });
    return { root, write, names: (folder: string) => readdirSync(`${root}/${folder}`).sort() };
  }

  it.each(['committing', 'committed'])('a planted %s record reaches nothing outside the folder', async (state) => {
    const { root, write, names } = await onDisk(
      {
        'kept/file': 'kept',
        [`out/${record(state)}`]: '../kept/file',
        'out/.millrace-w.0....added': '',
        'out/.millrace-w.0...\\kept\\file.added': '',
        'out/.millrace-w.0.link.added': '',
      },
      { 'out/.millrace-w.0..old': 'kept', 'out/.millrace-w.0..added': 'kept', 'out/link': 'kept', 'out/k=5': 'kept' },
    );
    await write(OVERWRITE);
    expect([names('kept'), readFileSync(`${root}/kept/file`, 'utf8')]).toEqual([['file'], 'kept']);
    expect(names('out')).toEqual(expect.arrayContaining(['k=0', 'k=1', 'k=5']));
    expect(names('out')).not.toContain(record(state));
  });

  it('only a write that may go through links recovers a partition behind one', async () => {
    const { write, names } = await onDisk(
      { [`out/${record('committing')}`]: '', 'far/.millrace-w.1.a.csv.old': 'old' },
      { 'out/k=5': 'far' },
    );
    await expect(write(REPLACE)).rejects.toThrow(/behind a symbolic link.*overwrite_or_ignore/);
    expect(names('far')).toEqual(['.millrace-w.1.a.csv.old']);
    await write(OVERWRITE);
    expect([names('far'), names('out')]).toEqual([['a.csv'], ['k=0', 'k=1', 'k=5']]);
  });
});
