import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { millrace } from '../build.js';
import { writersPython } from '../environments.js';
import { askPython } from '../python-plans.js';

export const name = 'Random nested schemas, to and from pyarrow, Polars, pandas and DuckDB';

const SCRIPT = new URL('schemas.py', import.meta.url);

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-schemas-'));
  const request = {
    folder,
    seed: Number(process.env.MILLRACE_SEED ?? 1),
    count: 150 * Number(process.env.MILLRACE_RUNS ?? 1),
  };
  const engine = await millrace.createEngine({ threads: 2, allow: { read: [folder], write: [folder] } });
  try {
    const failures = [];
    const files = askPython(writersPython(), SCRIPT, { ...request, step: 'write' });
    for (const file of files) {
      for (const format of ['parquet', 'arrow']) {
        const written = engine
          .scan(join(folder, file))
          .write({ baseDir: join(folder, `${file}-as-${format}`), format });
        await written.catch((error) => failures.push(`${file}: ${error.message}`));
      }
    }
    if (failures.length === 0) failures.push(...askPython(writersPython(), SCRIPT, { ...request, step: 'compare' }));
    return { passed: files.length - failures.length, failures };
  } finally {
    await engine.close();
    rmSync(folder, { recursive: true });
  }
}
