import { FlateErrorCode, Gunzip } from 'fflate';
import { MillraceError, messageOf } from '../../ir/errors.js';
import { viewOf } from '../arrow/buffers/views.js';
import { crc32 } from '../compression/crc32.js';
import { concatBytes } from '../concat-bytes.js';
import type { Blocks } from './text-source.js';

/** Bounds what one step can give. */
const STEP = 1 << 14;
const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const NEXT_MEMBER = new Error('the next member starts');

/**
 * Decompresses every member, with or without zeros after it. `DecompressionStream` is of no use for that: by its
 * standard it refuses whatever follows the first member, and it does not tell where that ended.
 */
export async function* gunzip(name: string, blocks: Blocks): Blocks {
  let member: Member | undefined;
  function* feed(bytes: Uint8Array): Generator<Uint8Array> {
    for (let rest: Uint8Array | undefined = bytes; rest;) {
      if (!member) {
        const start: number = rest.findIndex((byte) => byte !== 0);
        if (start < 0) return;
        if (rest[start] !== 0x1f) throw new Error('other data follows it');
        [member, rest] = [new Member(), rest.subarray(start)];
      }
      rest = member.push(rest);
      yield* member.output.splice(0);
      if (rest) member = undefined;
    }
  }
  function* checked(steps: Iterable<Uint8Array>): Generator<Uint8Array> {
    try {
      yield* steps;
    } catch (cause) {
      const reason = `the gzip data is damaged or cut off (${messageOf(cause)})`;
      throw new MillraceError('invalid_data', reason, { place: name, cause });
    }
  }
  function* finish(): Generator<Uint8Array> {
    while (member) {
      const rest = member.end();
      member = undefined;
      yield* feed(rest);
    }
  }
  for await (const block of blocks) {
    // The inflater keeps its input, and a source may fill the same buffer again.
    for (let at = 0; at < block.length; at += STEP) yield* checked(feed(new Uint8Array(block.subarray(at, at + STEP))));
  }
  yield* checked(finish());
}

/** One member. The library neither checks its trailer nor accepts zeros after it, so it is stopped at what follows. */
class Member {
  readonly output: Uint8Array[] = [];
  private readonly inflater = new Gunzip((bytes) => this.take(bytes));
  /** The last input, enough to hold the trailer and the next header. */
  private readonly recent: Uint8Array[] = [];
  private recentBytes = 0;
  private pushed = 0;
  /** Where the next member starts, if it does so right after this one. */
  private length?: number;
  private crc = 0;
  private size = 0;

  constructor() {
    this.inflater.onmember = (offset): never => {
      this.length = offset;
      throw NEXT_MEMBER;
    };
  }

  /** Gives what follows the member, once that has begun. */
  push(bytes: Uint8Array): Uint8Array | undefined {
    this.recent.push(bytes);
    this.recentBytes += bytes.length;
    this.pushed += bytes.length;
    // A header's extra field may take 64 KiB.
    while (this.recentBytes > 8 * STEP) this.recentBytes -= this.recent.shift()!.length;
    return this.isOverAfter(bytes) ? this.afterTrailer() : undefined;
  }

  /** Gives what followed the member, which is too short for a header. */
  end(): Uint8Array {
    if (!this.isOverAfter(new Uint8Array(2 * TRAILER_BYTES))) throw new Error('unexpected end');
    return this.afterTrailer();
  }

  private isOverAfter(bytes: Uint8Array): boolean {
    try {
      this.inflater.push(bytes);
      return false;
    } catch (error) {
      if (error === NEXT_MEMBER || (error as { code?: number }).code === FlateErrorCode.InvalidHeader) return true;
      throw error;
    }
  }

  /** Where no member follows at once, the trailer is found by its content: the output's checksum and size. */
  private afterTrailer(): Uint8Array {
    const recent = this.recent.length === 1 ? this.recent[0] : concatBytes(this.recent);
    const view = viewOf(recent);
    const end = this.length === undefined ? recent.length : this.length - (this.pushed - recent.length);
    // The zeros in a header must not pass for the trailer of an empty member.
    const first = this.length !== undefined ? end - TRAILER_BYTES : this.size === 0 ? HEADER_BYTES : 0;
    for (let at = first; at + TRAILER_BYTES <= end; at++) {
      if (view.getInt32(at, true) === this.crc && view.getUint32(at + 4, true) === this.size % 2 ** 32) {
        return recent.subarray(at + TRAILER_BYTES);
      }
    }
    throw new Error('wrong checksum');
  }

  private take(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.crc = crc32(bytes, this.crc);
    this.size += bytes.length;
    this.output.push(bytes);
  }
}
