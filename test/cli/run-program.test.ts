import { RecordBatchReader, tableFromIPC } from 'apache-arrow';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runProgram } from '../../src/cli/run-program.js';
import { duckRows } from '../io/dataset-writer/support.js';
import { testEngine } from '../support/engines.js';
import { scratchFolder } from './scratch-folder.js';

const PLAN = 'examples/grain-by-mill.json';
const TABLES = ['--tables', 'examples/data'];
const planText = readFileSync(PLAN, 'utf8');
const answer = readFileSync('examples/grain-by-mill.csv', 'utf8');

async function millrace(args: string[], input: string | Uint8Array = '') {
  const printed = { stdout: '', stderr: '' };
  const collect = (name: keyof typeof printed) =>
    new Writable({ write: (piece, _, done) => ((printed[name] += piece), done()) });
  const streams = { stdin: Readable.from([Buffer.from(input)]), stdout: collect('stdout'), stderr: collect('stderr') };
  const threads = args[0] === 'run' ? ['--threads', '1'] : [];
  const status = await runProgram([...args, ...threads], streams, new AbortController().signal);
  return { status, ...printed };
}

/** The path of a plan that reads the one column `x` of each source. */
function readingPlan(type: string, ...sources: object[]) {
  const baseSchema = { names: ['x'], struct: { types: [{ [type]: { nullability: 'NULLABILITY_NULLABLE' } }] } };
  const relations = sources.map((source) => ({ root: { names: ['x'], input: { read: { baseSchema, ...source } } } }));
  const path = join(scratchFolder(), 'plan.json');
  writeFileSync(path, JSON.stringify({ relations }));
  return path;
}

const named = (name: string) => ({ namedTable: { names: [name] } });

describe('millrace run', () => {
  it('prints the example as a table', async () => {
    const { stdout, ...end } = await millrace(['run', PLAN, ...TABLES]);
    expect(end).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/^mill {7}\| river \| deliveries \| tonnes\n.*\nHeron Mill \| Wend {2}\| +38 \| 265.99\n/);
  });

  it("takes a plan on standard input and gives DuckDB's answer", async () => {
    const tables = ['mills', 'deliveries'].flatMap((name) => ['--table', `${name}=examples/data/${name}.parquet`]);
    const result = await millrace(['run', '-', ...tables, '--format', 'csv'], planText);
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

  it('writes Parquet, whole or partitioned', async () => {
    const folder = scratchFolder();
    const run = (...args: string[]) => millrace(['run', PLAN, ...TABLES, ...args]);
    const expected = await duckRows(`select mill, river, deliveries from 'examples/grain-by-mill.csv' order by all`);
    const partitioned = ['-o', `${folder}/rivers`, '--partition-by', 'river'];
    expect(await run('-o', `${folder}/a.parquet`)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(await run(...partitioned)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(await run(...partitioned)).toMatchObject({ status: 1, stderr: expect.stringContaining('--existing-data') });
    expect(await run(...partitioned, '--existing-data', 'delete')).toMatchObject({ status: 0 });
    for (const path of ['a.parquet', 'rivers/*/*']) {
      const sql = `select mill, river, deliveries from read_parquet('${folder}/${path}') order by all`;
      expect(await duckRows(sql)).toEqual(expected);
    }
  });

  it('leaves no folder when the query fails', async () => {
    const folder = scratchFolder();
    const args = [readingPlan('i32', named('t')), '--table', 't=-', '-o', `${folder}/d`, '--max-rows-per-file', '1'];
    const result = await millrace(['run', ...args], 'x\n1\nmany\n');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('many') });
    expect(readdirSync(folder)).toEqual([]);
  });

  it('reads a table from standard input, and neutralises formulas', async () => {
    const args = ['run', readingPlan('string', named('t')), '--table', 't=-', '-f', 'csv', '--escape-formulas'];
    expect(await millrace(args, 'x\n=1+1\nrye\n')).toEqual({ status: 0, stdout: `x\n"'=1+1"\nrye\n`, stderr: '' });
  });

  it('names the flag that settles an ambiguous file', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 't.csv.gz'), gzipSync('x\n01/02/2024\n'));
    const args = ['run', readingPlan('date', named('t')), '--tables', folder, '-f', 'csv'];
    expect(await millrace(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('--csv-date-order') });
    expect(await millrace([...args, '--csv-date-order', 'dmy'])).toMatchObject({ stdout: 'x\n2024-02-01\n' });
  });

  it('runs the root that it is told to', async () => {
    const args = ['run', readingPlan('i32', named('absent'), named('t')), '--table', 't=-', '-f', 'csv'];
    expect(await millrace(args, 'x\n7\n')).toMatchObject({ status: 1, stderr: expect.stringContaining('--root') });
    expect(await millrace([...args, '--root', '1'], 'x\n7\n')).toMatchObject({ status: 0, stdout: 'x\n7\n' });
  });

  it('lets a plan read outside the working folder only where allowed', async () => {
    const folder = scratchFolder();
    const uriFile = join(folder, 'a.parquet');
    await duckRows(`copy (select 7 as x) to '${uriFile}'`);
    const args = ['run', readingPlan('i32', { localFiles: { items: [{ uriFile, parquet: {} }] } }), '-f', 'csv'];
    expect(await millrace(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('--allow PATH') });
    expect(await millrace([...args, '--allow', folder])).toMatchObject({ status: 0, stdout: 'x\n7\n' });
  });
});

it('checks a plan without its tables', async () => {
  const stdout = 'mill: string?\nriver: string?\ndeliveries: i64\ntonnes: decimal?<38,2>\n';
  expect(await millrace(['check', PLAN])).toEqual({ status: 0, stdout, stderr: '' });
});

describe('looking inside the compiler', () => {
  it('draws a plan that has no data, in the format of the extension', async () => {
    const path = join(scratchFolder(), 'plan.svg');
    expect(await millrace(['explain', PLAN, '-o', path])).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(readFileSync(path, 'utf8')).toMatch(/^<svg .*deliveries/s);
  });

  it('prints the lines that the library gives', async () => {
    const engine = await testEngine();
    const text = await engine.explain(readFileSync(PLAN));
    expect((await millrace(['explain', PLAN])).stdout).toBe(`${text.trimEnd()}\n`);
  });

  it('counts rows with --analyze', async () => {
    const { stdout } = await millrace(['explain', PLAN, ...TABLES, '--analyze', '-f', 'json', '--threads', '1']);
    expect(JSON.stringify(JSON.parse(stdout))).toMatch(/[rR]ows":147\b/);
  });

  it('leaves out a disabled rule, and refuses an unknown one', async () => {
    const fired = async (...flags: string[]) =>
      (await millrace(['explain', PLAN, '--stage', 'optimized', ...flags])).stdout;
    expect(await fired()).toContain('order_joins');
    expect(await fired('--disable-rule', 'order_joins')).not.toContain('order_joins');
    expect(await millrace(['explain', PLAN, '--disable-rule', 'order'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('order_joins'),
    });
  });

  it('writes a trace beside the rows', async () => {
    const path = join(scratchFolder(), 'trace.json');
    expect((await millrace(['run', PLAN, ...TABLES, '-f', 'csv', '--trace', path])).stdout).toBe(answer);
    expect(JSON.parse(readFileSync(path, 'utf8')).traceEvents).toContainEqual(
      expect.objectContaining({ ph: 'X', name: expect.stringContaining('scan deliveries') }),
    );
  });

  it('prints the rows that it has verified', async () => {
    const result = await millrace(['run', PLAN, ...TABLES, '-f', 'csv', '--verify']);
    expect(result).toMatchObject({ status: 0, stdout: answer });
  });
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

describe('notes about CSV', () => {
  const runOn = (text: string, ...flags: string[]): ReturnType<typeof millrace> =>
    millrace(['run', readingPlan('i64', named('t')), '--table', 't=-', '--format', 'csv', ...flags], text);

  it('go to standard error as text, with their flags', async () => {
    const { stderr, ...rest } = await runOn('Our \x1b[2J\u202e mills\nmill,x\nHeron,1\nTotal,1\n');
    expect(rest).toEqual({ status: 0, stdout: 'x\n1\n1\n' });
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^note: t: .*title: line 1 "Our \\u001b\[2J\\u202e mills".*--csv-skip-lines/),
      expect.stringMatching(/^note: t: .*total: line 4 "Total,1".*--csv-drop-rows/),
      '',
    ]);
  });

  it('tell of the rows that were dropped', async () => {
    const result = await runOn('mill,x\n,kg\nHeron,1\nOak,2\nTotal,3\n', '--csv-drop-rows', 'all');
    expect(result).toMatchObject({ stdout: 'x\n1\n2\n', stderr: expect.stringMatching(/dropped.*\n.*dropped/) });
  });

  it.each([1, 2000])('come with a file that lists all %i bad rows', async (count) => {
    const text = `mill,x\nHeron,1\n${'Oak,2,3\n'.repeat(count)}`;
    expect((await runOn(text)).stderr).toMatch(/line 3.*--csv-bad-rows skip/);
    const path = join(scratchFolder(), 'bad.jsonl');
    const result = await runOn(text, '--csv-bad-rows-file', path);
    expect(result).toMatchObject({ stdout: 'x\n1\n', stderr: expect.stringContaining(`set aside ${count} bad row`) });
    const lines = readFileSync(path, 'utf8').trim().split('\n');
    expect(lines).toHaveLength(count);
    expect(JSON.parse(lines[count - 1])).toMatchObject({ file: 't', line: count + 2, text: 'Oak,2,3' });
  });
});
