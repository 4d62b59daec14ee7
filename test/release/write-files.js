// Has the package write a release's files. That is done once, with the release's own build as the package.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, makeProject, runNode } from './project.js';

const [release] = process.argv.slice(2);
if (!release) throw new Error('give the release, as in `node test/release/write-files.js 0.1.0`');
const folder = fileURLToPath(new URL(release, import.meta.url));
if (existsSync(join(folder, 'files'))) throw new Error(`${release} has its files, and they are never written again`);

const project = makeProject(folder);
compile(project);
if (!process.exitCode) runNode(project, ['stored/write.js']);
if (!process.exitCode) cpSync(join(project, 'files'), join(folder, 'files'), { recursive: true });
