import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { win32 } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createEngineOn } from '../../../src/engine/engine.js';
import { memoryFiles, type WritableFileSystem } from '../../../src/index.js';
import { nodePlatform } from '../../../src/node/node-platform.js';
import { scratchFolder } from '../../cli/scratch-folder.js';
import { keyed } from '../dataset-writer/support.js';
import { engineFor, rows } from './support.js';

const FILES = { 'year=2023/part-0.csv': 'n\n1\n', 'year=2024/part-0.csv': 'n\n2\n' };
const BOTH = ['1,2023', '2,2024'];

/** An engine whose local files behave as on Windows, in the current folder `C:\work`. */
function windowsEngine() {
  const memory = memoryFiles();
  for (const root of ['C:/work/data', 'server/share/data']) {
    for (const [path, text] of Object.entries(FILES)) memory.put(`${root}/${path}`, text);
  }
  const resolve = (path: string) =>
    win32
      .resolve('C:\\work', path)
      .replace(/^\\\\[?.]\\UNC\\/, '\\\\')
      .replace(/^\\\\[?.]\\/, '');
  const inner = (path: string) => resolve(path).replaceAll('\\', '/');
  const files: WritableFileSystem = {
    resolve: async (path) => resolve(path),
    kindOf: (path) => memory.kindOf(inner(path)),
    list: (path) => memory.list(inner(path)),
    open: (path) => memory.open(inner(path)),
    makeFolder: (path) => memory.makeFolder(inner(path)),
    create: (path) => memory.create(inner(path)),
    remove: (path) => memory.remove(inner(path)),
    rename: (from, to) => memory.rename(inner(from), inner(to)),
  };
  const roots = ['C:\\work', '\\\\server\\share'];
  const engine = createEngineOn({ ...nodePlatform, files }, { threads: 1, allow: { read: roots, write: roots } });
  onTestFinished(() => engine.close());
  return { engine, memory };
}

const texts = async (result: Parameters<typeof rows>[0]) => (await rows(result)).map(String);

describe.each([
  ['C:\\work\\data', 'C:/work/data'],
  ['C:\\work/data', 'C:/work/data'],
  ['data', 'C:/work/data'],
  ['.\\data', 'C:/work/data'],
  ['..\\work\\data', 'C:/work/data'],
  ['\\work\\data', 'C:/work/data'],
  ['C:data', 'C:/work/data'],
  ['\\\\?\\C:\\work\\data', 'C:/work/data'],
  ['\\\\server\\share\\data', 'server/share/data'],
  ['\\\\?\\UNC\\server\\share\\data', 'server/share/data'],
  ['file:///C:/work/d%61ta', 'C:/work/data'],
])('on Windows, %s', (folder, place) => {
  it('keeps Hive keys and globs in a scan', async () => {
    const { engine } = windowsEngine();
    for (const below of ['', '\\', '\\*\\*.csv', '\\**/part-?.csv', '\\year={2023,2024}\\part-0.csv']) {
      expect(await texts(engine.scan(folder + below)), below).toEqual(BOTH);
    }
    const paths = [`${folder}\\year=2023\\part-0.csv`, `${folder}/year=2024\\part-0.csv`];
    await engine.register('listed', { path: paths });
    expect(await texts(engine.from('listed'))).toEqual(BOTH);
    await engine.register('one', { path: paths[1], partitioning: { flavor: 'hive', keys: ['year'] } });
    expect(await texts(engine.from('one'))).toEqual([BOTH[1]]);
  });

  it('is written to', async () => {
    const { engine, memory } = windowsEngine();
    const options = { baseDir: `${folder}\\new\\set\\`, format: 'csv', partitioning: ['k'] } as const;
    await engine.from(keyed(4, 2)).write(options);
    const written = await engine.from(keyed(2, 2)).write({ ...options, existingDataBehavior: 'delete_matching' });
    const expected = [0, 1].map((k) => `${place}/new/set/k=${k}/part-0.csv`);
    expect(memory.paths().filter((path) => path.includes('new'))).toEqual(expected);
    expect(await texts(engine.scan(written.map(({ path }) => path)))).toEqual(['0,0', '1,1']);
  });
});

it.skipIf(process.platform === 'win32')('elsewhere a backslash is part of a name, or escapes in a glob', async () => {
  const root = scratchFolder();
  mkdirSync(`${root}/k=a\\b`);
  for (const [n, name] of ['*.csv', 'x.csv'].entries()) writeFileSync(`${root}/k=a\\b/${name}`, `n\n${n}\n`);
  const engine = await engineFor({ threads: 1, allow: { read: [root], write: [root] } });
  expect(await texts(engine.scan(root))).toEqual(['0,a\\b', '1,a\\b']);
  expect(await texts(engine.scan(`${root}/k=a\\b/?.csv`))).toEqual(['0', '1']);
  expect(await texts(engine.scan(`${root}/*/\\*.csv`))).toEqual(['0,a\\b']);
  await engine.from(keyed(1, 1)).write({ baseDir: `${root}/c\\d` });
  expect(readdirSync(root).sort()).toEqual(['c\\d', 'k=a\\b']);
});
