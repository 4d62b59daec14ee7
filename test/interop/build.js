import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const DIST = resolve(process.env.MILLRACE_DIST ?? fileURLToPath(new URL('../../dist', import.meta.url)));

/** The build under test: dist/, or the folder that MILLRACE_DIST names. */
export const millrace = await import(pathToFileURL(resolve(DIST, 'index.js')));
export const COMMAND = resolve(DIST, 'cli/main.js');
