/** The result need not have the `size` that is expected of it. */
type Decompress = (input: Uint8Array, size: number) => Uint8Array;

let loading: Promise<Decompress> | undefined;

/** Loads the decoder when this thread first needs it. */
export function loadZstd(): Promise<Decompress> {
  return (loading ??= importZstd());
}

async function importZstd(): Promise<Decompress> {
  // zstddec is twice as fast, but fetches its module from a `data:` URL, which a page's policy seldom allows.
  if ('crossOriginIsolated' in globalThis) {
    const { decompress } = await import('fzstd');
    return (input) => decompress(input);
  }
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return (input, size) => decoder.decode(input, size);
}
