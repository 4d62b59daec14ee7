/** Absent from a page that is not cross-origin isolated. */
const Shared = globalThis.SharedArrayBuffer as SharedArrayBufferConstructor | undefined;

/** Zeros, which all threads can see where the host has threads. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(Shared ? new Shared(length) : new ArrayBuffer(length));
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return Shared !== undefined && buffer instanceof Shared;
}

/** The bytes, copied if they are shared. Browsers refuse shared memory in Blobs, streams and most other interfaces. */
export function unshared(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return isShared(bytes) ? new Uint8Array(bytes) : (bytes as Uint8Array<ArrayBuffer>);
}

export interface Decoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: TextDecodeOptions): string;
}

/** A TextDecoder that takes shared memory too. Node's own does, and is given as it is. */
export function textDecoder(label: string, options?: TextDecoderOptions): Decoder {
  const decoder = new TextDecoder(label, options);
  if (DECODES_SHARED) return decoder;
  return { encoding: decoder.encoding, decode: (bytes, how) => decoder.decode(bytes && unshared(bytes), how) };
}

const DECODES_SHARED = ((): boolean => {
  try {
    return new TextDecoder().decode(sharedBytes(1)) === '\0';
  } catch {
    return false;
  }
})();
