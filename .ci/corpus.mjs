// Runs every case of the shared corpus on the built package, with THREADS threads. With WRITTEN set to `checked` or
// `optimized`, each plan is first written as Substrait.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { check, importPackage } from '../../shared/corpus/check.mjs';

const { WRITTEN } = process.env;
const pathOf = (file) => fileURLToPath(new URL(`../../shared/corpus/${file}`, import.meta.url));
const read = (file) => readFileSync(pathOf(file));
const folder = mkdtempSync(join(tmpdir(), 'millrace-corpus-'));

async function written(entry, index) {
  const engine = await (await importPackage()).createEngine({ threads: 1 });
  for (const [name, file] of Object.entries(entry.tables)) await engine.register(name, pathOf(file));
  const bytes = await engine.toSubstrait(read(entry.plan), { optimize: WRITTEN === 'optimized' });
  const [before, after] = [await engine.check(read(entry.plan)), await engine.check(bytes, { strict: true })];
  await engine.close();
  if (!isDeepStrictEqual(before.fields, after.fields)) throw new Error(`${entry.id} is written with another schema`);
  const plan = join(folder, `${index}.bin`);
  writeFileSync(plan, bytes);
  return { ...entry, plan };
}

try {
  const cases = [];
  for (const [i, entry] of JSON.parse(read('cases.json')).entries()) {
    cases.push(WRITTEN ? await written(entry, i) : entry);
  }
  const failed = await check(cases);
  process.exitCode = failed > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true });
}
