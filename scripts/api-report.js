// Checks that api/millrace.api.md shows the built package's public types, or with --update writes them there.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';

const SCRATCH = resolve('.cache/api');
const IGNORED = { default: { logLevel: 'none', addToApiReportFile: false } };

// Each entry point is a namespace of one module, so that the types that they share are reported once.
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const namespaces = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([subpath, { types }]) => {
    const name = posix.join(manifest.name, subpath).replace(/\W/g, '_');
    return `import * as ${name} from '${posix.join('../..', types.replace(/d\.ts$/, 'js'))}';\nexport { ${name} };\n`;
  });
const entry = resolve(SCRATCH, 'entry-points.d.ts');
mkdirSync(SCRATCH, { recursive: true });
writeFileSync(entry, namespaces.join(''));

const config = ExtractorConfig.prepare({
  packageJsonFullPath: resolve('package.json'),
  configObject: {
    projectFolder: resolve('.'),
    mainEntryPointFilePath: entry,
    newlineKind: 'lf',
    compiler: { overrideTsconfig: { extends: './tsconfig.json', include: [], files: [entry] } },
    apiReport: {
      enabled: true,
      reportFileName: manifest.name,
      reportFolder: resolve('api'),
      reportTempFolder: SCRATCH,
      // Programs also depend on the types that they reach without naming them.
      includeForgottenExports: true,
    },
    messages: {
      compilerMessageReporting: { default: { logLevel: 'error' } },
      extractorMessageReporting: IGNORED,
      tsdocMessageReporting: IGNORED,
    },
  },
});

const { succeeded, apiReportChanged } = Extractor.invoke(config, { localBuild: process.argv.includes('--update') });
if (!succeeded && apiReportChanged) {
  const files = [config.reportFilePath, config.reportTempFilePath];
  spawnSync('git', ['--no-pager', 'diff', '--no-index', ...files], { stdio: 'inherit' });
  console.error('The public types have changed. If that is meant, run `npm run api:update`.');
}
process.exitCode = succeeded ? 0 : 1;
