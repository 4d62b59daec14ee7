import { describe, expect, it } from 'vitest';
import { flatten, name } from '../../src/wasm/encoding.js';

describe('flatten', () => {
  it('leaves earlier results alone', () => {
    const first = flatten([1, [2, Uint8Array.of(3)]]);
    flatten([9, 9, 9]);
    expect([...first]).toEqual([1, 2, 3]);
  });

  it('takes code of any length, in single bytes or in blocks', () => {
    const bytes = Array.from({ length: 100_000 }, (_, i) => i % 251);
    expect(flatten(bytes).join()).toBe(bytes.join());
    expect(flatten([7, Uint8Array.from(bytes), 8]).join()).toBe([7, bytes, 8].join());
  });
});

describe('name', () => {
  it('is UTF-8 after its length in bytes', () => {
    expect([...flatten(name('env'))]).toEqual([3, 0x65, 0x6e, 0x76]);
    expect([...flatten(name('aé'))]).toEqual([3, 0x61, 0xc3, 0xa9]);
  });
});
