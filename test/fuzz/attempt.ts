import { createEngine, field, memoryFiles, MillraceError } from '../../src/index.js';
import type { FileSystem } from '../../src/index.js';
import type { Input } from './inputs.js';
import { TABLES } from './plan-seeds.js';

export type Outcome = { readonly ended: 'result' | 'refusal' } | { readonly ended: 'crash'; readonly report: string };

const TIME_LIMIT_MS = 5000;
const FAULTS = [TypeError, RangeError, ReferenceError, WebAssembly.RuntimeError, WebAssembly.CompileError];

/** The error behind a failure that is no deliberate refusal. A library may refuse bytes with any error it likes. */
export function crashBehind(error: unknown): unknown {
  if (!(error instanceof MillraceError) || error.code === 'cancelled') return error ?? new Error('nothing was thrown');
  let cause = error.cause;
  while (cause instanceof MillraceError) cause = cause.cause;
  if (!FAULTS.some((fault) => cause instanceof fault)) return undefined;
  const thrower = /^\s+at .*(?:\/|node:).*$/m.exec((cause as Error).stack ?? '')?.[0] ?? '';
  return /node_modules|node:/.test(thrower) ? undefined : cause;
}

async function* inPieces(bytes: Uint8Array) {
  for (let at = 0; at < bytes.length; at += 61) yield await Promise.resolve(bytes.subarray(at, at + 61));
}

/** Runs inputs on one engine, which must outlive them all. Its plans may reach no file and no address. */
export async function openTarget() {
  let current: FileSystem = memoryFiles();
  const mem: FileSystem = {
    kindOf: (...args) => current.kindOf(...args),
    list: (...args) => current.list(...args),
    open: (...args) => current.open(...args),
  };
  const engine = await createEngine({ threads: 1, memoryLimit: 2 ** 28, fileSystems: { mem } });

  async function run({ kind, bytes, variant }: Input, signal: AbortSignal) {
    for (const { name } of engine.tables()) await engine.unregister(name);
    if (kind !== 'parquet' && kind !== 'arrow' && kind !== 'csv') {
      for (const [name, table] of Object.entries(TABLES)) await engine.register(name, table);
      return engine.execute(bytes, { signal }).toTable();
    }
    current = memoryFiles({ input: bytes });
    const source = variant === 0 ? { bytes: inPieces(bytes) } : { path: 'mem://input' };
    await engine.register('input', { ...source, format: kind });
    const rows = engine.from('input');
    return (variant === 1 ? rows.filter(field(0).isNotNull()) : rows).toTable({ signal });
  }

  async function attempt(input: Input): Promise<Outcome> {
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), TIME_LIMIT_MS);
    try {
      await run(input, limit.signal);
      return { ended: 'result' };
    } catch (error) {
      const crash = crashBehind(error);
      if (crash === undefined) return { ended: 'refusal' };
      return { ended: 'crash', report: (crash as Error).stack ?? JSON.stringify(crash) };
    } finally {
      clearTimeout(timer);
    }
  }
  return { run, attempt, close: () => engine.close() };
}
