import { RecordBatchReader, tableFromIPC } from 'apache-arrow';
import { build } from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from './scratch-folder.js';

const BUILD = '.cache/test-cli';
const PLAN = 'examples/grain-by-mill.json';
const TABLES = ['--tables', 'examples/data'];
const planText = readFileSync(PLAN, 'utf8');
const answer = readFileSync('examples/grain-by-mill.csv', 'utf8');

// The command is built afresh, file by file as in dist/, which may be stale or absent.
beforeAll(async () => {
  rmSync(BUILD, { recursive: true, force: true });
  await build({ entryPoints: ['src/**/*.ts'], outbase: 'src', outdir: BUILD, format: 'esm', target: 'node20' });
});

function start(args: string[], input = '') {
  const child = spawn(process.execPath, [`${BUILD}/cli/main.js`, ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {}).end(input);
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[status], stderr]) => ({
    status,
    stderr,
  }));
  return { child, ended };
}

async function millrace(args: string[], input?: string) {
  const { child, ended } = start(args, input);
  return { stdout: String(await buffer(child.stdout)), ...(await ended) };
}

/** A plan with 200^5 rows. */
function endlessPlan() {
  const baseSchema = { names: ['mill_id'], struct: { types: [{ i32: { nullability: 'NULLABILITY_NULLABLE' } }] } };
  const read = { read: { namedTable: { names: ['deliveries'] }, baseSchema } };
  const input = [1, 2, 3, 4].reduce<object>((left) => ({ cross: { left, right: read } }), read);
  return JSON.stringify({ relations: [{ root: { names: [...'abcde'], input } }] });
}

describe('millrace run', () => {
  it('prints the example as a table', async () => {
    const { stdout, ...end } = await millrace(['run', PLAN, ...TABLES]);
    expect(end).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/^mill {7}\| river \| deliveries \| tonnes\n.*\nHeron Mill \| Wend {2}\| +38 \| 265.99\n/);
  });

  it("takes a plan on standard input and gives DuckDB's answer", async () => {
    const tables = ['mills', 'deliveries'].flatMap((name) => ['--table', `${name}=examples/data/${name}.parquet`]);
    const result = await millrace(['run', '-', ...tables, '--format', 'csv', '--threads', '1'], planText);
    expect(result).toEqual({ status: 0, stdout: answer, stderr: '' });
  });

  it('writes a file in the format of its extension', async () => {
    const path = join(scratchFolder(), 'out.arrow');
    expect(await millrace(['run', PLAN, ...TABLES, '-o', path])).toEqual({ status: 0, stdout: '', stderr: '' });
    const bytes = readFileSync(path);
    expect(RecordBatchReader.from(bytes).isFile()).toBe(true);
    expect(tableFromIPC(bytes).getChild('deliveries')!.toJSON()).toEqual([38n, 32n, 28n, 27n, 22n]);
  });

  it.each([
    ['a cut-off plan', ['-', ...TABLES], planText.slice(0, 500), /JSON/],
    ['an unknown function', ['-', ...TABLES], planText.replace('gte:', 'n\\u001bope:'), /n\\u001bope/],
    ['a field out of range', ['-', ...TABLES], planText.replace('"field": 6', '"field": 60'), /60/],
    ['a missing table', [PLAN], '', /deliveries/],
    ['a missing file', [PLAN, ...TABLES, '--table', 'mills=absent.parquet'], '', /absent\.parquet/],
    ['a missing plan', ['absent.json'], '', /cannot read the plan absent\.json: no such file/],
  ])('reports %s in one line', async (_, args, input, message) => {
    const { stderr, ...rest } = await millrace(['run', ...args], input);
    expect(rest).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/^millrace: \P{Cc}+\n$/u);
    expect(stderr).toMatch(message);
  });

  it('ends quietly when the reader closes the pipe', async () => {
    const { child, ended } = start(['run', '-', ...TABLES, '-f', 'csv'], endlessPlan());
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 0, stderr: '' });
  });

  it('stops on Ctrl-C while nobody reads its output', async () => {
    const { child, ended } = start(['run', '-', ...TABLES, '-f', 'csv'], endlessPlan());
    await once(child.stdout, 'readable');
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 130, stderr: '' });
  });

  it('leaves no file after Ctrl-C', async () => {
    const folder = scratchFolder();
    const watcher = watch(folder);
    const { child, ended } = start(['run', '-', ...TABLES, '-o', join(folder, 'out.csv')], endlessPlan());
    await Promise.race([once(watcher, 'change'), ended]);
    watcher.close();
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 130, stderr: '' });
    expect(readdirSync(folder)).toEqual([]);
  });
});

it('checks a plan without its tables', async () => {
  const stdout = 'mill: string?\nriver: string?\ndeliveries: i64\ntonnes: decimal?<38,2>\n';
  expect(await millrace(['check', PLAN])).toEqual({ status: 0, stdout, stderr: '' });
});

it('explains a plan', async () => {
  expect(await millrace(['explain', PLAN, ...TABLES])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/aggregate.*join.*deliveries/is),
  });
});

it('prints help and its version, and exits with 2 on wrong usage', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await millrace(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(await millrace(['run', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--threads') });
  expect(await millrace(['run'])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--help') });
});

it('gives a plan its parameters, and refuses its dialect when strict', async () => {
  const read = { read: { namedTable: { names: ['deliveries'] }, baseSchema: { names: ['mill_id'] } } };
  const countExpr = { dynamicParameter: { parameterReference: 1, type: { i64: {} } } };
  const plan = JSON.stringify({
    relations: [{ root: { names: ['id'], input: { fetch: { input: read, countExpr } } } }],
  });
  const args = ['run', '-', ...TABLES, '-f', 'csv', '--param', '1=2'];
  const [lenient, strict] = await Promise.all([args, [...args, '--strict']].map((all) => millrace(all, plan)));
  expect(lenient).toMatchObject({ status: 0, stdout: expect.stringMatching(/^id\n\d+\n\d+\n$/) });
  expect(strict).toMatchObject({ status: 1, stderr: expect.stringContaining('strict') });
});
