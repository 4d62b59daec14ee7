import { afterEach, expect, it, vi } from 'vitest';
import { ModuleCache } from '../../src/runtime/module-cache.js';
import { flatten, name, unsigned } from '../../src/wasm/encoding.js';

const { signal } = new AbortController();

/** An empty module with a custom section of this many bytes. */
const moduleOf = (length: number) =>
  flatten([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 0, unsigned(length + 1), name(''), new Uint8Array(length)]);

afterEach(() => vi.restoreAllMocks());

it('compiles only a large module in the background, and each once', async () => {
  const compile = vi.spyOn(WebAssembly, 'compile');
  const cache = new ModuleCache();
  expect(await cache.compile(moduleOf(100), signal)).toBe(await cache.compile(moduleOf(100), signal));
  expect(compile).not.toHaveBeenCalled();
  const large = moduleOf(2 ** 20);
  expect(await cache.compile(large, signal)).toBe(await cache.compile(large, signal));
  expect(compile).toHaveBeenCalledTimes(1);
});

it('does not wait for a large module after an abort', async () => {
  vi.spyOn(WebAssembly, 'compile').mockReturnValue(new Promise(() => undefined));
  const controller = new AbortController();
  const compiled = new ModuleCache().compile(moduleOf(2 ** 20), controller.signal);
  controller.abort();
  await expect(compiled).rejects.toMatchObject({ code: 'cancelled' });
});

it('does not take a malformed module for one that is too large', async () => {
  await expect(new ModuleCache().compile(new Uint8Array(8), signal)).rejects.toThrow(WebAssembly.CompileError);
});
