import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const GENERATOR = 'tpchgen-cli==4.0.0';
const cache = fileURLToPath(new URL('../.cache', import.meta.url));

/** The folder of TPC-H tables at a scale factor, as Snappy Parquet. They are generated on first use. */
export function tpchData(scale) {
  const folder = join(cache, `tpch-sf${scale}`);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  const generator = installGenerator();
  console.error(`Generating TPC-H data in ${folder}`);
  rmSync(partial, { recursive: true, force: true });
  run(generator, 'parquet', `--scale-factor=${scale}`, '--compression=SNAPPY', `--output-dir=${partial}`);
  renameSync(partial, folder);
  return folder;
}

function installGenerator() {
  const venv = join(cache, 'venv');
  const generator = join(venv, 'bin', 'tpchgen-cli');
  if (!existsSync(generator)) {
    console.error(`Installing ${GENERATOR} in ${venv}`);
    run('python3', '-m', 'venv', venv);
    run(join(venv, 'bin', 'pip'), 'install', '--quiet', GENERATOR);
  }
  return generator;
}

function run(command, ...args) {
  execFileSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
}
