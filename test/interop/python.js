import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Holds everything that the interoperability tests fetch or generate. */
export const CACHE = fileURLToPath(new URL('../../.cache/interop', import.meta.url));

/** The interpreter of a virtual environment that holds `requirements`, which are installed on first use. */
export function pythonWith(venvName, requirements) {
  const venv = join(CACHE, 'venvs', venvName);
  const python = join(venv, 'bin', 'python');
  const record = join(venv, 'requirements.txt');
  const wanted = `${requirements.join('\n')}\n`;
  if (existsSync(record) && readFileSync(record, 'utf8') === wanted) return python;

  const options = { stdio: ['ignore', 2, 2] };
  execFileSync('python3', ['-m', 'venv', '--clear', venv], options);
  execFileSync(
    python,
    ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '--no-compile', ...requirements],
    options,
  );
  writeFileSync(record, wanted);
  return python;
}
