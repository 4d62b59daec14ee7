// The compression functions of MD5 (RFC 1321), and of SHA-1 and SHA-2 (FIPS 180-4), with their rounds unrolled.
import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64, type Operand } from '../../../wasm/operands.js';

export interface BlockHash {
  readonly blockBytes: number;
  readonly resultBytes: number;
  readonly initial: Uint32Array | BigUint64Array;
  /** Takes the addresses of the state and of a block. */
  readonly compress: Routine<readonly ['i32', 'i32'], readonly []>;
  /** Present for a big-endian hash. Turns the state into the result. */
  readonly swap?: (fn: FunctionBuilder, state: I32) => void;
}

interface Word<W> extends Operand {
  add(other: W): W;
  and(other: W): W;
  xor(other: W): W;
  shrU(count: number): W;
  rotateRight(count: number): W;
}

interface Words<W> {
  readonly bytes: number;
  /** The top bits of 64. */
  constant(bits: bigint): W;
  load(address: I32, index: number): W;
  fix(fn: FunctionBuilder, word: W): W;
  /** Reverses the bytes. */
  swap(fn: FunctionBuilder, word: W): W;
}

const WORDS_32: Words<I32> = {
  bytes: 4,
  constant: (bits) => i32(Number(bits >> 32n)),
  load: (address, index) => address.loadI32(4 * index),
  fix: (fn, word) => fn.let(word),
  swap(fn, word) {
    const x = fn.let(word);
    return fn.let(x.and(0x00ff00ff).rotateRight(8).or(x.rotateRight(24).and(0x00ff00ff)));
  },
};

export const WORDS_64: Words<I64> = {
  bytes: 8,
  constant: (bits) => i64(bits),
  load: (address, index) => address.loadI64(8 * index),
  fix: (fn, word) => fn.let(word),
  swap(fn, word) {
    const x = fn.let(word);
    const [low, high] = [x, x.shrU(32)].map((half) => WORDS_32.swap(fn, half.toI32()).toI64U());
    return fn.let(low.shl(32).or(high));
  },
};

const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
const FIRST_WORDS = Uint32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0);

const PRIMES: number[] = [];
for (let n = 2; PRIMES.length < 80; n++) if (PRIMES.every((prime) => n % prime !== 0)) PRIMES.push(n);

const SQUARE_ROOTS = PRIMES.slice(0, 16).map((prime) => fractionOfRoot(prime, 2n));

/** The rotations of Σ0 and Σ1, and those of σ0 and σ1, whose last is a shift. */
type Sigmas = readonly [readonly number[], readonly number[], readonly number[], readonly number[]];

// prettier-ignore
const SHA256 = sha2(WORDS_32, 64, [[2, 13, 22], [6, 11, 25], [7, 18, 3], [17, 19, 10]]);
// prettier-ignore
const SHA512 = sha2(WORDS_64, 80, [[28, 34, 39], [14, 18, 41], [1, 8, 7], [19, 61, 6]]);

export const BLOCK_HASHES: Readonly<Partial<Record<string, BlockHash>>> = {
  MD5: {
    blockBytes: 64,
    resultBytes: 16,
    initial: FIRST_WORDS.slice(0, 4),
    compress: compression('md5', WORDS_32, 4, md5),
  },
  SHA1: { ...bigEndian('sha1', WORDS_32, 5, sha1), resultBytes: 20, initial: FIRST_WORDS },
  SHA224: {
    ...SHA256,
    resultBytes: 28,
    initial: Uint32Array.from(SQUARE_ROOTS.slice(8), (x) => Number(x % 2n ** 32n)),
  },
  SHA256: { ...SHA256, resultBytes: 32, initial: Uint32Array.from(SQUARE_ROOTS.slice(0, 8), (x) => Number(x >> 32n)) },
  SHA384: { ...SHA512, resultBytes: 48, initial: BigUint64Array.from(SQUARE_ROOTS.slice(8)) },
  SHA512: { ...SHA512, resultBytes: 64, initial: BigUint64Array.from(SQUARE_ROOTS.slice(0, 8)) },
};

type Rounds<W> = (fn: FunctionBuilder, state: readonly W[], block: I32) => readonly W[];
type Rules = Omit<BlockHash, 'resultBytes' | 'initial'>;

function compression<W extends Word<W>>(
  name: string,
  words: Words<W>,
  count: number,
  rounds: Rounds<W>,
): BlockHash['compress'] {
  return routine(`${name}Block`, ['i32', 'i32'], [], (fn, [state, block]) => {
    const before = Array.from({ length: count }, (_, i) => words.fix(fn, words.load(state, i)));
    rounds(fn, before, block).forEach((word, i) => fn.store(state, i * words.bytes, word.add(words.load(state, i))));
  });
}

function bigEndian<W extends Word<W>>(name: string, words: Words<W>, count: number, rounds: Rounds<W>): Rules {
  return {
    blockBytes: 16 * words.bytes,
    compress: compression(name, words, count, rounds),
    swap(fn, state): void {
      for (let i = 0; i < count; i++) fn.store(state, i * words.bytes, words.swap(fn, words.load(state, i)));
    },
  };
}

function md5(fn: FunctionBuilder, [a, b, c, d]: readonly I32[], block: I32): I32[] {
  for (let i = 0; i < 64; i++) {
    const stage = i >> 4;
    const mixed = [choose(b, c, d), choose(d, b, c), c.xor(d).xor(b), c.xor(b.or(d.xor(-1)))][stage];
    const word = WORDS_32.load(block, [i, 5 * i + 1, 3 * i + 5, 7 * i][stage] % 16);
    const sum = a.add(word).add(Math.floor(Math.abs(Math.sin(i + 1)) * 2 ** 32));
    [a, b, c, d] = [d, fn.let(b.add(sum.add(mixed).rotateRight(32 - MD5_SHIFTS[4 * stage + (i % 4)]))), b, c];
  }
  return [a, b, c, d];
}

function sha1(fn: FunctionBuilder, [a, b, c, d, e]: readonly I32[], block: I32): I32[] {
  const w: I32[] = [];
  for (let i = 0; i < 80; i++) {
    const stage = Math.floor(i / 20);
    if (i < 16) w.push(WORDS_32.swap(fn, WORDS_32.load(block, i)));
    else w.push(fn.let(xorAll([3, 8, 14, 16].map((back) => w[i - back])).rotateRight(31)));
    const mixed = stage === 0 ? choose(b, c, d) : stage === 2 ? majority(b, c, d) : xorAll([b, c, d]);
    const sum = e.add(w[i]).add(Math.floor(Math.sqrt([2, 3, 5, 10][stage]) * 2 ** 30));
    [a, b, c, d, e] = [fn.let(sum.add(mixed).add(a.rotateRight(27))), a, fn.let(b.rotateRight(2)), c, d];
  }
  return [a, b, c, d, e];
}

function sha2<W extends Word<W>>(words: Words<W>, rounds: number, [big0, big1, small0, small1]: Sigmas): Rules {
  const big = (x: W, counts: readonly number[]): W => xorAll(counts.map((count) => x.rotateRight(count)));
  const small = (x: W, counts: readonly number[]): W => big(x, counts.slice(0, 2)).xor(x.shrU(counts[2]));
  return bigEndian(`sha${64 * words.bytes}`, words, 8, (fn, [a, b, c, d, e, f, g, h], block) => {
    const w: W[] = [];
    for (let i = 0; i < rounds; i++) {
      if (i < 16) w.push(words.swap(fn, words.load(block, i)));
      else w.push(words.fix(fn, sumOf([w[i - 16], small(w[i - 15], small0), w[i - 7], small(w[i - 2], small1)])));
      const constant = words.constant(fractionOfRoot(PRIMES[i], 3n));
      const sum = words.fix(fn, sumOf([h, constant, w[i], choose(e, f, g), big(e, big1)]));
      const first = words.fix(fn, sumOf([majority(a, b, c), big(a, big0), sum]));
      [a, b, c, d, e, f, g, h] = [first, a, b, c, words.fix(fn, d.add(sum)), e, f, g];
    }
    return [a, b, c, d, e, f, g, h];
  });
}

function choose<W extends Word<W>>(mask: W, ifSet: W, ifClear: W): W {
  return ifSet.xor(ifClear).and(mask).xor(ifClear);
}

function majority<W extends Word<W>>(a: W, b: W, c: W): W {
  return choose(b.xor(c), a, c);
}

function xorAll<W extends Word<W>>(words: readonly W[]): W {
  return words.reduce((a, b) => a.xor(b));
}

function sumOf<W extends Word<W>>(words: readonly W[]): W {
  return words.reduce((a, b) => a.add(b));
}

/** The first 64 bits after the point. */
function fractionOfRoot(prime: number, degree: bigint): bigint {
  const scaled = BigInt(prime) << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 68n; bit > 0n; bit >>= 1n) if ((root | bit) ** degree <= scaled) root |= bit;
  return BigInt.asUintN(64, root);
}
