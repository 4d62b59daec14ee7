import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../python.js';

export const name = 'datafusion';
export const version = '55.0.0';
export const workloads = ['tpch', 'tpcds'];

const SCRIPT = fileURLToPath(new URL('datafusion-plans.py', import.meta.url));

export function plans({ tables, queries }) {
  const python = pythonWith('datafusion', [`datafusion==${version}`, 'pyarrow==26.0.1']);
  const output = execFileSync(python, [SCRIPT], { input: JSON.stringify({ tables, queries }), maxBuffer: 2 ** 28 });
  return JSON.parse(output).map(({ name, hex, refused }) =>
    hex ? { name, bytes: Buffer.from(hex, 'hex') } : { name, refused },
  );
}
