import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { gunzip } from '../../../src/io/csv/gunzip.js';
import { read } from './support.js';

async function unpack(bytes: Uint8Array, size = bytes.length): Promise<string> {
  async function* blocks(): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(size);
    for (let at = 0; at < bytes.length; at += size) {
      buffer.set(bytes.subarray(at, at + size));
      yield buffer.subarray(0, bytes.length - at);
    }
  }
  const parts: Uint8Array[] = [];
  for await (const part of gunzip('t.gz', blocks())) parts.push(part);
  return Buffer.concat(parts).toString();
}

const zeros = (length: number): Buffer => Buffer.alloc(length);
const numbers = (count: number): string => Array.from({ length: count }, (_, i) => `${(i * i) % 99_991}\n`).join('');

/** With an extra field and a name in its header, as bgzip and gzip write them. */
function labelled(text: string, extraLength = 6): Buffer {
  const member = gzipSync(text);
  member[3] = 4 | 8;
  const extra = Buffer.alloc(2 + extraLength, 1);
  extra.writeUint16LE(extraLength);
  return Buffer.concat([member.subarray(0, 10), extra, Buffer.from('t.csv\0'), member.subarray(10)]);
}

it('reads the rows of every member', async () => {
  const bytes = Buffer.concat([gzipSync('a,b\n1,'), gzipSync('x\n'), gzipSync('2,y\n')]);
  expect((await read(bytes)).slice(1)).toEqual([
    ['1', 'x'],
    ['2', 'y'],
  ]);
});

it.each([0, 1, 3, 4, 9, 512])('reads members of every form with %i zeros after each', async (padding) => {
  const members = [gzipSync(''), labelled('ab'), gzipSync('c', { level: 0 }), gzipSync(numbers(90)), labelled('')];
  const bytes = Buffer.concat(members.flatMap((member) => [member, zeros(padding)]));
  for (const size of [1, 2, 7, 5000]) expect(await unpack(bytes, size)).toBe(`abc${numbers(90)}`);
});

it('reads long members and long headers', async () => {
  const text = numbers(80_000);
  const bytes = Buffer.concat([gzipSync(text), labelled(text, 65_535), gzipSync(text, { level: 0 })]);
  expect((await unpack(bytes)) === text.repeat(3)).toBe(true);
});

it('refuses data that is cut off anywhere but between members', async () => {
  const first = gzipSync(numbers(30));
  const bytes = Buffer.concat([first, labelled('more')]);
  for (let length = 2; length < bytes.length; length++) {
    const result = expect(unpack(bytes.subarray(0, length)));
    if (length === first.length) await result.resolves.toBe(numbers(30));
    else await result.rejects.toThrow(/damaged or cut off.*t\.gz/);
  }
});

it('never gives other text for a damaged byte', async () => {
  const member = gzipSync(numbers(30));
  for (let at = 0; at < 2 * member.length; at++) {
    const bytes = Buffer.concat([member, member]);
    bytes[at] ^= 0x44;
    const result = await unpack(bytes).catch((error: Error) => error.message);
    // Some bytes, such as the time in a header, change nothing in the text.
    const isTrailer = at % member.length >= member.length - 8;
    if (isTrailer || result !== numbers(30).repeat(2)) expect(result).toMatch(/damaged or cut off/);
  }
});

it.each(['x', '\x1f', '3,z\n4,w\n', '\0\0\0\0\x001'])('refuses %j after the last member', async (rest) => {
  await expect(unpack(Buffer.concat([gzipSync('a\n'), Buffer.from(rest)]))).rejects.toThrow(/damaged or cut off/);
});
