import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import type { StrictHttp } from '../io/http/http-options.js';

const WITHOUT_BODY = [204, 205, 304];

/** Node's `fetch` ends a body with no error where its compressed data, or its chunks on a closing connection, break off. */
export const strictHttp: StrictHttp = {
  async fetch(url, { headers, signal }): Promise<Response> {
    const { get } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
    const message = await new Promise<IncomingMessage>((resolve, reject) => {
      let received: IncomingMessage | undefined;
      const options = { headers: { accept: '*/*', 'user-agent': 'node', ...headers }, signal, agent: false };
      get(url, options, (answer) => resolve((received = answer))).on('error', (error) => {
        // A reset would otherwise pass for the end of a body that has no length.
        if (received) received.destroy(error);
        else reject(error);
      });
    });
    const { statusCode: status, headersDistinct } = message;
    const body = Readable.toWeb(message) as ReadableStream<Uint8Array>;
    return new Response(WITHOUT_BODY.includes(status!) ? null : body, {
      status,
      headers: Object.entries(headersDistinct).map(([name, values]): [string, string] => [name, values!.join(', ')]),
    });
  },

  async decode(bytes, coding): Promise<Uint8Array> {
    if (coding === 'zstd') return (await import('fzstd')).decompress(bytes);
    const { brotliDecompress, gunzip, inflate, inflateRaw } = await import('node:zlib');
    // Some servers leave out the zlib header that `deflate` calls for.
    const hasHeader = (bytes[0] & 0x0f) === 8 && (bytes[0] * 256 + bytes[1]) % 31 === 0;
    const decoder = { gzip: gunzip, 'x-gzip': gunzip, br: brotliDecompress, deflate: hasHeader ? inflate : inflateRaw }[
      coding
    ];
    if (!decoder) throw new Error('that coding is not supported');
    const { buffer, byteOffset, length } = await promisify<Uint8Array, Buffer>(decoder)(bytes);
    // A Buffer's `slice` makes no copy.
    return new Uint8Array(buffer, byteOffset, length);
  },
};
