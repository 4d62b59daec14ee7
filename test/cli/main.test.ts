import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { duckRows } from '../io/dataset-writer/support.js';
import { scratchFolder } from './scratch-folder.js';

const BUILD = '.cache/test-cli';
const PLAN = 'examples/grain-by-mill.json';
const TABLES = ['--tables', 'examples/data'];
const answer = readFileSync('examples/grain-by-mill.csv', 'utf8');

// The command is bundled afresh as in dist/, which may be stale or absent.
beforeAll(() => {
  rmSync(BUILD, { recursive: true, force: true });
  execFileSync(process.execPath, ['scripts/bundle.js', BUILD]);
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

/** A plan with 200^5 rows. */
function endlessPlan() {
  const baseSchema = { names: ['mill_id'], struct: { types: [{ i32: { nullability: 'NULLABILITY_NULLABLE' } }] } };
  const read = { read: { namedTable: { names: ['deliveries'] }, baseSchema } };
  const input = [1, 2, 3, 4].reduce<object>((left) => ({ cross: { left, right: read } }), read);
  return JSON.stringify({ relations: [{ root: { names: [...'abcde'], input } }] });
}

describe('millrace convert', () => {
  it('writes a plan that runs in strict mode', async () => {
    const converted = await text(start(['convert', PLAN, '--format', 'json', '--optimize']).child.stdout);
    expect(await text(start(['run', '-', '--strict', ...TABLES, '-f', 'csv'], converted).child.stdout)).toBe(answer);
  });
});

describe('millrace run', () => {
  it('prints the example, and ends though its input stays open', async () => {
    const child = spawn(process.execPath, [
      `${BUILD}/cli/main.js`,
      'run',
      PLAN,
      ...TABLES,
      '--table',
      'unused=-',
      '-f',
      'csv',
    ]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: answer });
  });

  it('exits with 2 on wrong usage', async () => {
    expect(await start(['run']).ended).toEqual({ status: 2, stderr: expect.stringContaining('--help') });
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

describe('the bundle', () => {
  async function output(args: string[], input?: string) {
    const { child, ended } = start(['run', ...args], input);
    const [stdout, { stderr }] = await Promise.all([text(child.stdout), ended]);
    return stdout + stderr;
  }

  function replacePlan(...strings: string[]) {
    const args = strings.map((string) => ({ value: { literal: { string } } }));
    const one = { virtualTable: { expressions: [{}] }, baseSchema: { struct: {} } };
    const input = { project: { input: { read: one }, expressions: [{ scalarFunction: { arguments: args } }] } };
    const extensions = [{ extensionFunction: { name: 'regexp_replace' } }];
    return JSON.stringify({ extensions, relations: [{ root: { names: ['s'], input } }] });
  }

  it.each([
    ['--stage', 'code', '(func $pipeline1 '],
    ['--format', 'svg', '<svg '],
  ])('loads what explain %s %s needs', async (flag, value, part) => {
    const { child, ended } = start(['explain', PLAN, flag, value]);
    expect(await Promise.all([text(child.stdout), ended])).toEqual([
      expect.stringContaining(part),
      { status: 0, stderr: '' },
    ]);
  });

  it('loads every codec, and matches globs', async () => {
    const folder = scratchFolder();
    const codecs = ['snappy', 'gzip', 'zstd', 'brotli', 'lz4'];
    for (const [i, codec] of codecs.entries()) {
      const rows = `SELECT * FROM 'examples/data/deliveries.parquet' WHERE mill_id % ${codecs.length} = ${i}`;
      await duckRows(`COPY (${rows}) TO '${join(folder, codec)}.parquet' (COMPRESSION ${codec})`);
    }
    const tables = ['--table', `deliveries=${folder}/*.parquet`, '--table', 'mills=examples/data/mills.parquet'];
    expect(await output([PLAN, ...tables, '--verify', '-f', 'csv'])).toBe(answer);
  });

  it('loads regular expressions and the widths of characters when they are needed', async () => {
    expect(await output(['-'], replacePlan('a12', '[0-9]+', '水車'))).toBe('s\n-----\na水車\n(1 row)\n');
    expect(await output(['-'], replacePlan('a12', '[0-9', ''))).toContain('bad regular expression "[0-9"');
  });

  it.each(['arrow', 'arrows', 'parquet', 'csv'])('writes a .%s file and reads it back', async (extension) => {
    const path = join(scratchFolder(), `out.${extension}`);
    const baseSchema = { names: ['s'], struct: { types: [{ string: { nullability: 'NULLABILITY_NULLABLE' } }] } };
    const input = { read: { namedTable: { names: ['t'] }, baseSchema } };
    const read = JSON.stringify({ relations: [{ root: { names: ['s'], input } }] });
    expect(await output(['-', '-o', path], replacePlan('a12', '1', 'b'))).toBe('');
    expect(await output(['-', '--table', `t=${path}`, '-f', 'csv'], read)).toBe('s\nab2\n');
  });
});
