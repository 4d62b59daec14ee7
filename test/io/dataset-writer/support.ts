import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import { memoryFiles, MillraceError, type WritableFileSystem } from '../../../src/index.js';
import { testEngine } from '../../support/engines.js';

export async function duckRows(sql: string) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRowsJson();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** `n` counts from 0, and `k` is `n` modulo `keys`. */
export function keyed(rows: number, keys: number, batchRows = rows) {
  const n = Int32Array.from({ length: rows }, (_, i) => i);
  const table = arrow.tableFromArrays({ k: n.map((i) => i % keys), n });
  const starts = n.filter((i) => i % batchRows === 0);
  return new arrow.Table(
    table.schema,
    [...starts].flatMap((start) => table.slice(start, start + batchRows).batches),
  );
}

/** As a stream, whose batches the engine does not merge as it does a table's. */
export function streamed({ schema, batches }: arrow.Table) {
  return { schema, batches: () => batches };
}

export type Step = 'makeFolder' | 'create' | 'write' | 'close' | 'rename' | 'remove' | 'sync';

export const diskFull = () => new MillraceError('io', 'the disk is full');

/** An engine that may write below `mem://out`. `before` sees each change first, and may throw. */
export async function memoryEngine(initial: Record<string, string> = {}, before: (step: Step) => void = () => {}) {
  const files = memoryFiles(initial);
  const handles = { open: 0, most: 0 };
  const mem: WritableFileSystem = {
    ...files,
    makeFolder: async (path) => (before('makeFolder'), files.makeFolder(path)),
    rename: async (from, to) => (before('rename'), files.rename(from, to)),
    remove: async (path) => (before('remove'), files.remove(path)),
    sync: async () => before('sync'),
    async create(path) {
      before('create');
      const file = await files.create(path);
      handles.most = Math.max(handles.most, ++handles.open);
      let isOpen = true;
      return {
        write: async (bytes) => (before('write'), file.write(bytes)),
        async close() {
          if (isOpen) handles.open--;
          isOpen = false;
          before('close');
        },
      };
    },
  };
  const engine = await testEngine({ threads: 1, fileSystems: { mem }, allow: { write: ['mem://out'] } });
  /** Every file's text, and every empty folder, by path. */
  const content = async (folder = ''): Promise<Record<string, string>> => {
    const entries = await files.list(folder);
    const found: Record<string, string> = entries.length === 0 && folder ? { [folder]: '' } : {};
    for (const { name, kind } of entries) {
      if (kind === 'folder') Object.assign(found, await content(`${folder}${name}/`));
      else found[folder + name] = new TextDecoder().decode(files.get(folder + name));
    }
    return found;
  };
  const groupSizes = (path: string) => arrow.tableFromIPC(files.get(path)!).batches.map(({ numRows }) => numRows);
  return { engine, files, handles, content, groupSizes };
}
