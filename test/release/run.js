// Compiles each release's programs against the built package, and runs them. Arguments choose programs by name.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, makeProject, runNode } from './project.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const chosen = process.argv.slice(2);

for (const release of readdirSync(here).filter((name) => /^\d/.test(name))) {
  console.log(`The programs and files of ${release}`);
  const project = makeProject(join(here, release));
  compile(project);
  const programs = readdirSync(join(project, 'programs'))
    .filter((name) => name.endsWith('.ts') && (chosen.length === 0 || chosen.some((part) => name.includes(part))))
    .map((name) => join('programs', name.replace(/ts$/, 'js')));
  if (programs.length === 0) throw new Error(`${release} has no such program`);
  runNode(project, ['--test', '--test-reporter=spec', '--test-concurrency=2', '--test-timeout=300000', ...programs]);
}
