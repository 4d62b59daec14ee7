// A user's project in a temporary folder, in which a built package is installed by a link.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** A checkout after `npm ci`. */
const PACKAGE = resolve(process.env.MILLRACE_PACKAGE ?? REPOSITORY);

/**
 * Makes the project from a copy of `sources`. It is removed when the process ends.
 * @param {string} sources
 * @returns {string} Its folder.
 */
export function makeProject(sources) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'millrace-user-')));
  process.on('exit', () => rmSync(project, { recursive: true }));
  cpSync(sources, project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const modules = join(project, 'node_modules');
  mkdirSync(modules);
  symlinkSync(PACKAGE, join(modules, 'millrace'), 'junction');
  // The package's own copies, since a project has one of each peer dependency.
  for (const name of ['apache-arrow', 'fast-check', '@types']) {
    symlinkSync(join(PACKAGE, 'node_modules', name), join(modules, name), 'junction');
  }
  return project;
}

/**
 * Runs Node in a project. A failure sets this process's exit status.
 * @param {string} project
 * @param {string[]} args
 * @returns {void}
 */
export function runNode(project, args) {
  const { status } = spawnSync(process.execPath, args, { cwd: project, stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

/**
 * @param {string} project
 * @param {string[]} flags
 * @returns {void}
 */
export function compile(project, flags = []) {
  runNode(project, [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), ...flags]);
}
