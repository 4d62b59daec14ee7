// Compiles a user's project against the built package's declarations, which are checked too.
import { fileURLToPath } from 'node:url';
import { compile, makeProject } from '../release/project.js';

const project = makeProject(fileURLToPath(new URL('project', import.meta.url)));
for (const setting of ['node', 'node-with-dom', 'bundler']) {
  console.log(`Compiling with tsconfig.${setting}.json`);
  compile(project, ['--project', `tsconfig.${setting}.json`]);
}
