import { forEachSteps } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import { STATIC_DATA_START } from './structs.js';

/** The part of a query's memory whose addresses are known when it is compiled. Literal strings go here. */
export class StaticData {
  private readonly pieces: { address: number; bytes: Uint8Array }[] = [];
  private readonly postponed: { address: number; content: Steps<ArrayBufferView> }[] = [];
  private end = STATIC_DATA_START;

  /** The address of `length` zero bytes. */
  reserve(length: number): number {
    const address = this.end;
    this.end += Math.ceil(length / 8) * 8;
    return address;
  }

  add(content: ArrayBufferView): number {
    const address = this.reserve(content.byteLength);
    this.place(address, content);
    return address;
  }

  /** The address of `length` bytes that take long to compute, which is left to `image`. */
  postpone(length: number, content: Steps<ArrayBufferView>): number {
    const address = this.reserve(length);
    this.postponed.push({ address, content });
    return address;
  }

  /** The initial content of memory from address 0. */
  *image(): Steps<Uint8Array> {
    for (const { address, content } of this.postponed.splice(0)) this.place(address, yield* content);
    const image = new Uint8Array(this.end);
    yield* forEachSteps(this.pieces, ({ address, bytes }) => image.set(bytes, address));
    return image;
  }

  private place(address: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.pieces.push({ address, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
  }
}
