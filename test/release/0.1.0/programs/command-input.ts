// The flags of `run` that say what is read and how it is computed, and the exit statuses.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { it } from 'node:test';
import { tableToIPC } from 'apache-arrow';
import { field } from 'millrace';
import { outcomeOf, Shell } from '../support/command.js';
import { CSV_CASES } from '../support/csv-cases.js';
import { openEngine } from '../support/engines.js';
import * as plans from '../support/plans.js';
import { serve } from '../support/server.js';
import { numbers, range } from '../support/tables.js';

const PARQUET = 'files/long/parquet-none/part-0.parquet';
const origin = await serve(readFileSync(PARQUET));
const shell = new Shell({
  'numbers.csv': 'n\n1\n2\n3\n',
  'all.json': plans.NUMBERS,
  'above.json': plans.ABOVE,
  'quotients.json': plans.QUOTIENTS,
  'context.json': plans.CONTEXT,
  'departing.json': plans.DEPARTING,
  'roots.json': plans.TWO_ROOTS,
  'outside.json': plans.localFiles(`../${PARQUET}`),
  'remote.json': plans.localFiles(`${origin}/long.parquet`),
});
const CSV = '--table numbers=numbers.csv --format csv';

it('--table, --tables and standard input give tables and the plan', async () => {
  mkdirSync(shell.path('data'));
  writeFileSync(shell.path('data/numbers.arrow'), tableToIPC(numbers(7), 'file'));
  assert.equal(await shell.output('run all.json --tables data -f csv'), 'n\n7\n');
  assert.equal(await shell.output(`run - --tables data ${CSV}`, JSON.stringify(plans.NUMBERS)), 'n\n1\n2\n3\n');
  assert.equal(await shell.output('run all.json --table numbers=- -f csv', tableToIPC(numbers(8))), 'n\n8\n');
  await shell.fails(1, `run all.json ${CSV} --input-format parquet`);
});

const engine = await openEngine();
for (const { flags, options, text, gives } of CSV_CASES) {
  it(flags.join(' '), async () => {
    const type = options.dateOrder
      ? { date: {} }
      : options.decimalMark || options.sampleBytes
        ? plans.FP64
        : plans.STRING;
    const cast = { cast: { input: plans.column(0), type: plans.STRING } };
    const own = new Shell({
      'case.csv': text,
      'plan.json': plans.plan(plans.project(plans.read('t', { a: type }), cast), ['a']),
    });
    const args = ['run', 'plan.json', '--table', 't=case.csv', '-f', 'jsonl', ...flags];
    if (typeof gives === 'string') return void (await own.fails(1, args));
    assert.deepEqual(
      (await own.output(args))
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).a),
      gives,
    );
  });
}

it('--allow and --allow-network let a plan name a file', async () => {
  for (const [plan, flag] of [
    ['outside', '--allow ../files'],
    ['remote', `--allow-network ${origin}`],
  ]) {
    await shell.fails(1, `run ${plan}.json`);
    assert.ok((await shell.output(`run ${plan}.json -f csv ${flag}`)).endsWith('\n599\n'));
  }
});

it('--param, --null-param, --root, --time-zone and --strict settle what a plan leaves open', async () => {
  assert.equal(await shell.output(`run above.json ${CSV} --param 1=2`), 'n\n3\n');
  assert.equal(await shell.output(`run above.json ${CSV} --null-param 1`), 'n\n');
  assert.equal(await shell.output(`run roots.json ${CSV} --root 1`), 'quotient\n12\n6\n4\n');
  assert.match(await shell.output(`run context.json ${CSV} --time-zone Asia/Tokyo`), /^zone,today\nAsia\/Tokyo,/);
  await shell.fails(1, `run departing.json ${CSV} --strict`);
});

it('--threads, --verify, --disable-rule, --no-progress and --trace leave the rows alone', async () => {
  const flags =
    '--threads 2 --verify --disable-rule push_filters,fold_constants --disable-rule prune_columns --no-progress';
  assert.equal(await shell.output(`run quotients.json ${CSV} ${flags}`), 'quotient\n12\n6\n4\n');
  assert.equal(await shell.output(`run all.json ${CSV} --trace trace.json`), 'n\n1\n2\n3\n');
  assert.ok(JSON.parse(String(shell.read('trace.json'))).traceEvents.length > 0);
});

it('--memory-limit makes a sort spill', async () => {
  await engine.register('numbers', numbers());
  writeFileSync(shell.path('sort.bin'), await engine.toSubstrait(engine.from('numbers').orderBy(field('n').desc())));
  writeFileSync(shell.path('many.arrow'), tableToIPC(range(0, 3e6)));
  const args = 'explain sort.bin --table numbers=many.arrow --analyze -f json --threads 1 --memory-limit 16MB';
  assert.ok(JSON.parse(await shell.output(args)).run.spilledBytes > 0);
});

/** A run whose input never ends. */
function endless(flags = ''): ReturnType<Shell['start']> {
  const child = shell.start(`run all.json --table numbers=- -f csv ${flags}`);
  const rows = tableToIPC(range(0, 100_000));
  // Without the mark that ends the stream.
  child.stdin.write(rows.subarray(0, -8));
  return child;
}

it('--time-limit fails a long query', async () => {
  assert.equal((await outcomeOf(endless('--time-limit 500ms'))).status, 1);
});

for (const [signal, status] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
] as const) {
  it(`${signal} gives the status ${status}`, async () => {
    const child = endless();
    await once(child.stdout, 'readable');
    child.kill(signal);
    assert.equal((await outcomeOf(child)).status, status);
  });
}

it('a reader that closes the pipe gives the status 0', async () => {
  const child = shell.start('run all.json --table numbers=- -f csv');
  child.stdin.end(tableToIPC(range(0, 1e6)));
  await once(child.stdout, 'readable');
  child.stdout.destroy();
  assert.equal((await once(child, 'exit'))[0], 0);
});

it('a failure gives the status 1 and one line, or its stack under MILLRACE_DEBUG', async () => {
  const args = 'run quotients.json --table numbers=- --input-format csv';
  assert.equal((await shell.fails(1, args, 'n\n0\n')).trim().split('\n').length, 1);
  assert.match((await shell.run(args, 'n\n0\n', { MILLRACE_DEBUG: '1' })).stderr, /\n\s+at /);
  await shell.fails(1, 'run absent.json');
});

it('wrong usage gives the status 2', async () => {
  for (const args of ['', 'no-such-command', 'run', 'run all.json --no-such-flag', 'run all.json --threads none']) {
    await shell.fails(2, args);
  }
});
