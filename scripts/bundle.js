// Loading hundreds of modules one by one is most of the start-up of the command and of a worker. This replaces those
// two entry points with bundles. The library stays one file per module, and imports the user's apache-arrow: no Arrow
// object passes between it and a bundle.
import { build } from 'esbuild';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackDescriptors } from './descriptors.js';
import { licensesOf } from './licenses.js';

const outdir = process.argv[2] ?? 'dist';
const chunks = join(outdir, 'chunks');

/** Packages that are slow to load and seldom used. The bundles hold a stand-in for each, which loads it on first use. */
const DEFERRED = ['re2js', 'string-width'];

const inputs = await Promise.all([
  // Each is built alone, as shared chunks would cut both into more files.
  ...['src/cli/main.ts', 'src/node/worker.ts'].map((entry) =>
    bundle({
      entryPoints: [entry],
      outbase: 'src',
      outdir,
      format: 'esm',
      // What a dynamic import loads becomes a chunk. All files lie one folder deep, so relative paths hold in any.
      splitting: true,
      chunkNames: 'chunks/[name]-[hash]',
      alias: Object.fromEntries(DEFERRED.map((name) => [name, `./scripts/stand-ins/${name}.js`])),
    }),
  ),
  ...DEFERRED.map((name) => bundle({ entryPoints: [name], outfile: join(chunks, `${name}.cjs`), format: 'cjs' })),
]);
writeFileSync(join(chunks, 'LICENSES.txt'), licensesOf(inputs.flat()));
if (existsSync(join(outdir, 'gen'))) unpackDescriptors(join(outdir, 'gen'));

/** Gives the paths of the files that went in. */
async function bundle(options) {
  const { metafile } = await build({
    ...options,
    bundle: true,
    platform: 'node',
    // A chunk made of a CommonJS package has no named exports.
    mainFields: ['module', 'main'],
    target: 'node20',
    // Names stay and lines are short, for the sake of stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
