// The commands other than `run`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { it } from 'node:test';
import { MANIFEST, Shell } from '../support/command.js';
import { firstColumn, openEngine } from '../support/engines.js';
import { ABOVE, DEPARTING, QUOTIENTS, TWO_ROOTS } from '../support/plans.js';
import { numbers } from '../support/tables.js';

const shell = new Shell({
  'numbers.csv': 'n\n1\n2\n3\n',
  'above.json': ABOVE,
  'quotients.json': QUOTIENTS,
  'departing.json': DEPARTING,
  'roots.json': TWO_ROOTS,
});

it('--version and --help answer on standard output', async () => {
  for (const args of ['--version', '-V']) assert.ok((await shell.output(args)).includes(MANIFEST.version));
  for (const args of ['--help', '-h']) assert.match(await shell.output(args), /explain/);
  for (const args of ['run --help', 'help run']) assert.match(await shell.output(args), /--format/);
});

it('check prints the columns, and notes each adaptation', async () => {
  const { status, stdout, stderr } = await shell.run('check departing.json');
  assert.deepEqual([status, stdout, stderr.includes('note:')], [0, 'quotient: i32?\n', true]);
  assert.equal(await shell.output('check roots.json --root 0 --table numbers=numbers.csv --csv-trim'), 'n: i32?\n');
  await shell.fails(1, 'check departing.json --strict');
});

it('explain shows each stage in each format', async () => {
  for (const stage of ['checked', 'optimized', 'pipelines', 'code']) {
    const report = JSON.parse(await shell.output(`explain above.json --stage ${stage} --format json`));
    assert.deepEqual(['rules' in report, 'code' in report], [stage !== 'checked', stage === 'code']);
  }
  assert.match(await shell.output('explain above.json --format text'), /scan numbers/);
  assert.doesNotMatch(await shell.output('explain above.json --disable-rule estimate_rows -f json'), /estimate_rows/);
  await shell.output('explain above.json --output plan.svg');
  assert.match(String(shell.read('plan.svg')), /<svg/);
});

it('explain --analyze runs the plan', async () => {
  const flags = '--table numbers=numbers.csv --param 1=1 --time-zone UTC --time-limit 5m --trace trace.json';
  await shell.output(`explain above.json --analyze -o report.json ${flags}`);
  assert.equal(JSON.parse(String(shell.read('report.json'))).plan.actualRows, 2);
  assert.ok(JSON.parse(String(shell.read('trace.json'))).traceEvents.length > 0);
});

it('convert writes standard Substrait', async () => {
  const engine = await openEngine({ strict: true });
  await engine.register('numbers', numbers(4));
  await shell.output('convert departing.json --optimize --disable-rule push_filters --output plan.bin');
  const written = [
    [await shell.output('convert departing.json'), true],
    [await shell.output('convert plan.bin --format json'), true],
    [(await shell.run('convert quotients.json --format binary')).bytes, false],
    [shell.read('plan.bin'), false],
  ] as const;
  for (const [plan, isJson] of written) {
    assert.deepEqual([String(plan).startsWith('{'), await firstColumn(engine.execute(plan))], [isJson, [3]]);
  }
});

it('playground serves its page, or writes it', async () => {
  await shell.output('playground --output page');
  const child = shell.start('playground --port 0');
  try {
    const address = String((await once(child.stdout, 'data'))[0]).trim();
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    assert.equal(await (await fetch(address)).text(), String(shell.read('page/index.html')));
  } finally {
    child.kill();
  }
});
