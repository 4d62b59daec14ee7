import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Where generated data and the peers that are too large for devDependencies are kept. */
export const cache = fileURLToPath(new URL('../.cache', import.meta.url));

/** Installs a Python package on first use, and returns the folder of the virtual environment's programs. */
export function pythonPackage(name, version) {
  const venv = join(cache, 'venv');
  const bin = join(venv, 'bin');
  if (!existsSync(join(bin, 'pip'))) run('python3', '-m', 'venv', venv);
  const list =
    'from importlib.metadata import distributions\nfor d in distributions(): print(f"{d.name}=={d.version}")';
  const installed = execFileSync(join(bin, 'python'), ['-c', list], { encoding: 'utf8' }).split('\n');
  if (!installed.includes(`${name}==${version}`)) {
    console.error(`Installing ${name} ${version} in ${venv}`);
    run(join(bin, 'pip'), 'install', '--quiet', `${name}==${version}`);
  }
  return bin;
}

/** Installs an npm package on first use, and returns a `require` that finds it. */
export function npmPackage(name, version) {
  const folder = join(cache, 'npm');
  const [root, manifest] = [join(folder, 'package.json'), join(folder, 'node_modules', name, 'package.json')];
  if (!existsSync(manifest) || JSON.parse(readFileSync(manifest, 'utf8')).version !== version) {
    console.error(`Installing ${name} ${version} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    if (!existsSync(root)) writeFileSync(root, '{ "private": true }\n');
    run('npm', 'install', '--prefix', folder, '--ignore-scripts', '--save-exact', `${name}@${version}`);
  }
  return createRequire(root);
}

export function run(command, ...args) {
  execFileSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
}
