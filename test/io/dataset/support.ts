import type { Table } from 'apache-arrow';
import { onTestFinished } from 'vitest';
import { createEngine, type EngineOptions, type FileSystem, memoryFiles } from '../../../src/index.js';
import { arrowEncoder } from '../../../src/io/output/arrow-encoder.js';
import { parquetEncoder } from '../../../src/io/output/parquet-encoder.js';
import { parseType } from '../../../src/ir/parse-type.js';
import type { Value } from '../../../src/ir/values.js';
import { chunkFromRows } from '../../../src/ir/vector-values.js';

const encoded =
  (create: typeof parquetEncoder | typeof arrowEncoder) =>
  async (columns: Record<string, string>, ...groups: Value[][][]) => {
    const fields = Object.entries(columns).map(([name, type]) => ({ name, type: parseType(type) }));
    const types = fields.map(({ type }) => type);
    const encoder = create(fields, {});
    const parts = [];
    for (const rows of groups) parts.push(...(await encoder.group([chunkFromRows(rows, types)])));
    return new Uint8Array(Buffer.concat([...parts, ...(await encoder.finish())]));
  };

/** A file with one row group or batch for each list of rows. */
export const [parquet, arrow] = [parquetEncoder, arrowEncoder].map(encoded);

export function counted(inner: FileSystem) {
  const usage = { opened: [] as string[], handles: 0, reads: 0 };
  const files: FileSystem = {
    ...inner,
    async open(path) {
      const file = await inner.open(path);
      usage.opened.push(path);
      usage.handles++;
      return {
        byteLength: file.byteLength,
        version: file.version,
        slice: (start, end) => (usage.reads++, file.slice(start, end)),
        close: () => (usage.handles--, file.close()),
      };
    },
  };
  return { files, usage, opened: () => [...new Set(usage.opened)].sort() };
}

export async function engineFor(options: EngineOptions) {
  const engine = await createEngine(options);
  onTestFinished(() => engine.close());
  return engine;
}

export const ROOT = 'mem://d';

/** An engine whose plans may read these files below `ROOT`. */
export async function engineOver(content: Record<string, string | Uint8Array>) {
  const memory = memoryFiles(
    Object.fromEntries(Object.entries(content).map(([at, bytes]) => [`${ROOT}/${at}`, bytes])),
  );
  const { files, usage, opened } = counted(memory);
  const engine = await engineFor({ threads: 1, fileSystems: { mem: files }, allow: { read: [ROOT] } });
  return { engine, usage, opened: () => opened().map((path) => path.slice(ROOT.length + 1)) };
}

export async function rows(result: { toTable(): Promise<Table> }) {
  const table = await result.toTable();
  const columns = table.schema.fields.map((_, i) => table.getChildAt(i)!);
  return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column.get(row)));
}
