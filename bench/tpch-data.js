import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cache, pythonPackage, run } from './cache.js';

/** The folder of TPC-H tables at a scale factor, as Snappy Parquet. They are generated on first use. */
export function tpchData(scale) {
  const folder = join(cache, `tpch-sf${scale}`);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  const generator = join(pythonPackage('tpchgen-cli', '4.0.0'), 'tpchgen-cli');
  console.error(`Generating TPC-H data in ${folder}`);
  rmSync(partial, { recursive: true, force: true });
  run(generator, 'parquet', `--scale-factor=${scale}`, '--compression=SNAPPY', `--output-dir=${partial}`);
  renameSync(partial, folder);
  return folder;
}
