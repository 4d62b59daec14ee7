// Builds the playground as one flat folder of static files.
import { build } from 'esbuild';
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { licensesOf } from './licenses.js';

const outdir = join(process.argv[2] ?? 'dist', 'playground');

const COPIED = [
  'src/playground/index.html',
  'src/playground/style.css',
  'src/playground/icon.svg',
  'examples/grain-by-mill.json',
  'examples/data/mills.parquet',
  'examples/data/deliveries.parquet',
];

// The compiler has put the page's unbundled modules here.
rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { main: 'src/playground/main.ts', worker: 'src/browser/worker.ts' },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  mainFields: ['browser', 'module', 'main'],
  target: 'es2023',
  minify: true,
  metafile: true,
});
for (const path of COPIED) copyFileSync(path, join(outdir, basename(path)));
writeFileSync(join(outdir, 'LICENSES.txt'), licensesOf(Object.keys(metafile.inputs)));
