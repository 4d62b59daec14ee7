import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runProgram } from '../../src/cli/run-program.js';
import { scratchFolder } from '../cli/scratch-folder.js';
import { testEngine } from '../support/engines.js';

const ROOT = process.cwd();
const PROGRAMS = resolve('.cache/samples');
const PAGES = ['README.md', 'examples/README.md', ...readdirSync('docs').map((file) => `docs/${file}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

const blocksIn = (language: string) =>
  PAGES.flatMap(({ path, text }) =>
    Array.from(text.matchAll(new RegExp(`^\`\`\`(?:${language})\n(.*?)^\`\`\``, 'gms')), ([, code], i) => ({
      title: `${path}, sample ${i + 1}`,
      code,
    })),
  );

/** Samples may write files, so each has a working folder of its own. */
function enterScratchFolder() {
  const folder = scratchFolder();
  symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
  process.chdir(folder);
  onTestFinished(() => process.chdir(ROOT));
}

/** What the first sample of docs/library.md sets up, and others go on from. */
async function provideEngineAndPlan() {
  const engine = await testEngine();
  await engine.register('deliveries', 'examples/data/deliveries.parquet');
  await engine.load('mills', 'examples/data/mills.parquet');
  vi.stubGlobal('engine', engine).stubGlobal('plan', readFileSync('examples/grain-by-mill.json'));
  onTestFinished(() => void vi.unstubAllGlobals());
}

it.each(blocksIn('js|ts'))('$title runs, and prints what its comments say', async ({ title, code }) => {
  const program = join(PROGRAMS, `${title.replace(/\W+/g, '-')}.ts`);
  mkdirSync(PROGRAMS, { recursive: true });
  writeFileSync(program, `${code}\nexport {};\n`);
  enterScratchFolder();
  await provideEngineAndPlan();
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  await import(program);
  const promised = Array.from(code.matchAll(/console\.log\([^;]*; \/\/ (.*)/g), ([, line]) => line);
  if (promised.length > 0) expect(log.mock.calls.map((values) => values.join(' '))).toEqual(promised);
});

const COMMANDS = blocksIn('sh').flatMap(({ code }) => code.match(/^millrace [^#\n]*/gm) ?? []);

it.each(COMMANDS)('%s succeeds', async (command) => {
  enterScratchFolder();
  let errors = '';
  const streams = {
    stdin: Readable.from([]),
    stdout: new Writable({ write: (_piece, _encoding, done) => done() }),
    stderr: new Writable({ write: (piece, _encoding, done) => ((errors += piece), done()) }),
  };
  expect(await runProgram(command.trim().split(/ +/).slice(1), streams, new AbortController().signal), errors).toBe(0);
});

describe('links', () => {
  const anchorsOf = (text: string) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it.each(PAGES)('of $path lead somewhere', ({ path, text }) => {
    const broken = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(([, file, anchor]) => {
      const target = file === '' ? path : join(dirname(path), file);
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  it('in the README reach every page', () => {
    const unlisted = PAGES.filter(({ path }) => path.startsWith('docs/') && !PAGES[0].text.includes(`(${path})`));
    expect(unlisted.map(({ path }) => path)).toEqual([]);
  });
});
