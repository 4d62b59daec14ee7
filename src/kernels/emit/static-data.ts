import { STATIC_DATA_START } from './structs.js';

/** The part of a query's memory whose addresses are known when it is compiled. Literal strings go here. */
export class StaticData {
  private readonly pieces: { address: number; bytes: Uint8Array }[] = [];
  private end = STATIC_DATA_START;

  /** The address of `length` zero bytes. */
  reserve(length: number): number {
    const address = this.end;
    this.end += Math.ceil(length / 8) * 8;
    return address;
  }

  add(content: ArrayBufferView): number {
    const address = this.reserve(content.byteLength);
    this.pieces.push({ address, bytes: new Uint8Array(content.buffer, content.byteOffset, content.byteLength) });
    return address;
  }

  /** The initial content of memory from address 0. */
  image(): Uint8Array {
    const image = new Uint8Array(this.end);
    for (const { address, bytes } of this.pieces) image.set(bytes, address);
    return image;
  }
}
