import { describe, expect, it, vi } from 'vitest';
import { declare, memoryFiles, type Note, type NoteListener } from '../../src/index.js';
import type * as CsvTable from '../../src/io/csv/csv-table.js';
import type { Table } from '../../src/ir/table.js';
import { engineFor } from '../io/dataset/support.js';

// A reader that says each thing twice, whatever the file holds.
vi.mock('../../src/io/csv/csv-table.js', async (original): Promise<typeof CsvTable> => {
  const real = await original<typeof CsvTable>();
  const noting = (table: Table, onNote?: NoteListener): Table => {
    const say = (topic: string): void => [1, 2].forEach(() => onNote?.({ topic, message: 'a note' }));
    say('open');
    return { ...table, scan: (...args) => (say('scan'), table.scan(...args)) };
  };
  return {
    ...real,
    openCsvFile: async (path, request) =>
      noting(await real.openCsvFile(path, { ...request, onNote: undefined }), request.onNote),
    csvStreamTable: async (name, bytes, request) =>
      noting(await real.csvStreamTable(name, bytes, { ...request, onNote: undefined }), request.onNote),
  };
});

const [PATH, TEXT] = ['mem://d/t.csv', 'n\n1\n2\n'];
const baseSchema = { names: ['n'], struct: { types: [{ i64: { nullability: 'NULLABILITY_NULLABLE' } }] } };
const planOf = (input: object): object => ({ relations: [{ root: { input, names: ['n'] } }] });
const named = (name: string): object => ({ read: { baseSchema, namedTable: { names: [name] } } });
const PLAN = planOf(named('t'));

function listener(): { topics: string[]; onNote: NoteListener } {
  const topics: string[] = [];
  return { topics, onNote: ({ topic }: Note) => void topics.push(topic) };
}

async function setUp(): Promise<{ engine: Awaited<ReturnType<typeof engineFor>>; fallback: string[] }> {
  const { topics, onNote } = listener();
  const fileSystems = { mem: memoryFiles({ [PATH]: TEXT }) };
  const engine = await engineFor({ threads: 1, fileSystems, allow: { read: ['mem://d'] }, onNote });
  await engine.register('t', PATH);
  return { engine, fallback: topics };
}

type Call = (engine: Awaited<ReturnType<typeof engineFor>>, options: { onNote?: NoteListener }) => Promise<unknown>;

const SCANS: Record<string, Call> = {
  'a registered file': (engine, options) => engine.execute(PLAN, options).toTable(),
  'local files': (engine, options) =>
    engine.execute(planOf({ read: { baseSchema, localFiles: { items: [{ uriFile: PATH }] } } }), options).toTable(),
  'a flow': (engine, options) => engine.from('t').toTable(options),
  'a scan': (engine, options) => engine.plan(declare('scan', { path: PATH }), options).toTable(),
  load: (engine, options) => engine.load('u', PATH, options),
  analyze: (engine, options) => engine.explain(PLAN, { ...options, analyze: true }),
  async 'a Blob'(engine, options) {
    await engine.register('t', new Blob([TEXT]));
    return engine.execute(PLAN, options).toTable();
  },
  async 'a byte stream that another call has opened'(engine, options) {
    await engine.register('t', { bytes: new Blob([TEXT]).stream() });
    await engine.check(PLAN, { onNote: () => undefined });
    return engine.execute(PLAN, options).toTable();
  },
  async 'a view'(engine, options) {
    const ddl = {
      namedObject: { names: ['v'] },
      object: 'DDL_OBJECT_VIEW',
      op: 'DDL_OP_CREATE_OR_REPLACE',
      viewDefinition: named('t'),
    };
    await engine.execute({ relations: [{ rel: { ddl } }] }, { onNote: () => undefined }).toTable();
    return engine.execute(planOf(named('v')), options).toTable();
  },
};

describe('notes', () => {
  it.each(Object.keys(SCANS))("of %s reach the call's listener once, or else the engine's", async (name) => {
    const [{ engine, fallback }, { topics, onNote }] = [await setUp(), listener()];
    await SCANS[name](engine, { onNote });
    expect([topics, fallback]).toEqual([['open', 'scan'], []]);
    await SCANS[name](engine, {});
    expect(fallback).toEqual(['open', 'scan']);
  });

  it('are given back by check', async () => {
    const { engine, fallback } = await setUp();
    for (const plan of [PLAN, engine.scan(PATH)]) {
      expect((await engine.check(plan)).notes).toEqual([{ topic: 'open', message: 'a note' }]);
    }
    expect(fallback).toEqual(['open', 'open']);
  });

  it("of a prepared plan's runs each go to their own run", async () => {
    const { engine, fallback } = await setUp();
    const [first, a, b] = [listener(), listener(), listener()];
    const controller = new AbortController();
    const prepared = await engine.prepare(PLAN, { onNote: first.onNote, signal: controller.signal });
    controller.abort();
    const early = prepared.execute({ onNote: a.onNote });
    await early.schema();
    await Promise.all([prepared.execute({ onNote: b.onNote }).toTable(), early.toTable()]);
    expect([first.topics, a.topics, b.topics]).toEqual([['open'], ['open', 'scan'], ['open', 'scan']]);
    await prepared.execute().toTable();
    expect([first.topics, fallback, prepared.notes.length]).toEqual([['open', 'open', 'scan'], [], 1]);
  });

  it('need a function to go to', async () => {
    await expect(engineFor({ onNote: 'log' as never })).rejects.toThrow('onNote must be a function, not string');
  });
});
