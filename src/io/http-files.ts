import { messageOf, MillraceError } from '../ir/errors.js';
import type { FileSystem, ReadableFile } from './file-system.js';

const RESPONSE_TIMEOUT_MS = 30_000;
const MOST_REDIRECTS = 5;
const STATUS = { whole: 200, part: 206, missing: 404, pastTheEnd: 416 };

/** Files over HTTP, read by range requests. From a server that ignores Range, each is downloaded whole. */
export function httpFiles(): FileSystem {
  /** The last such download, which serves again while the server says that it is the same. */
  let downloaded: { url: string; version: string; bytes: WeakRef<Uint8Array> } | undefined;

  const download = async (url: string, response: Response): Promise<Uint8Array> => {
    const version = versionOf(response);
    const known = downloaded?.url === url && downloaded.version === version ? downloaded.bytes.deref() : undefined;
    if (known) await response.body?.cancel();
    const bytes = known ?? (await bodyOf(response, url));
    if (version !== undefined) downloaded = { url, version, bytes: new WeakRef(bytes) };
    return bytes;
  };

  return {
    resolve: async (url) => parse(url).href,
    async kindOf(url) {
      const response = await request(url, 0, 1);
      await response.body?.cancel();
      if (response.status === STATUS.missing) return undefined;
      if (!response.ok && response.status !== STATUS.pastTheEnd) throw refused(url, response);
      return 'file';
    },
    list: (url) => Promise.reject(unreadable(url, 'a folder cannot be listed over HTTP')),
    async open(url): Promise<ReadableFile> {
      const response = await request(url, 0, 1);
      const version = versionOf(response);
      const close = async (): Promise<void> => undefined;
      if (response.status === STATUS.whole) {
        const bytes = await download(url, response);
        return {
          byteLength: bytes.length,
          version,
          slice: async (start, end) => exactly(bytes, start, end, url),
          close,
        };
      }
      await response.body?.cancel();
      if (response.status !== STATUS.part && response.status !== STATUS.pastTheEnd) throw refused(url, response);
      const byteLength = response.status === STATUS.part ? rangeOf(response, url).total : 0;
      const slice = async (start: number, end: number): Promise<Uint8Array> => {
        if (start === end) return new Uint8Array();
        const part = await request(url, start, end);
        if (!part.ok || versionOf(part) !== version) {
          await part.body?.cancel();
          throw part.ok ? unreadable(url, 'it changed while it was being read') : refused(url, part);
        }
        if (part.status === STATUS.whole) return exactly(await download(url, part), start, end, url);
        const bytes = await bodyOf(part, url);
        const { first, total } = rangeOf(part, url);
        if (total !== byteLength) throw unreadable(url, 'it changed while it was being read');
        return exactly(bytes, start - first, end - first, url);
      };
      return { byteLength, version, slice, close };
    },
  };
}

/** A redirect is followed only within the origin, which is what the caller has allowed. */
async function request(url: string, start: number, end: number): Promise<Response> {
  let target = parse(url);
  for (let redirects = 0; ; redirects++) {
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(new Error('the server does not answer')), RESPONSE_TIMEOUT_MS);
    const response = await fetch(target, {
      headers: { Range: `bytes=${start}-${end - 1}` },
      redirect: 'manual',
      // A browser's cache could give an old version, and takes requests for one URL one at a time.
      cache: 'no-store',
      signal: controller.signal,
    })
      .catch((cause: unknown) => Promise.reject(unreadable(url, messageOf((cause as Error).cause ?? cause), cause)))
      .finally(() => clearTimeout(timer));
    if (response.type === 'opaqueredirect') throw unreadable(url, 'it redirects, and a browser does not tell where to');
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (location === null) return response;
    await response.body?.cancel();
    const next = parse(location, target);
    if (next.origin !== target.origin) throw unreadable(url, `it redirects to another origin, ${next.origin}`);
    if (redirects === MOST_REDIRECTS) throw unreadable(url, 'too many redirects');
    target = next;
  }
}

function parse(url: string, base?: URL): URL {
  try {
    return new URL(url, base);
  } catch (cause) {
    throw unreadable(url, 'not a valid URL', cause);
  }
}

function versionOf({ headers }: Response): string | undefined {
  return headers.get('etag') ?? headers.get('last-modified') ?? undefined;
}

function rangeOf({ headers, type }: Response, url: string): { first: number; total: number } {
  const [, first, total] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
  if (total === undefined) {
    const advice = type === 'cors' ? '. It must name Content-Range in Access-Control-Expose-Headers' : '';
    throw unreadable(url, `the server does not say which bytes it has sent, or of how many${advice}`);
  }
  return { first: Number(first), total: Number(total) };
}

async function bodyOf(response: Response, url: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw unreadable(url, `the download broke off: ${messageOf(cause)}`, cause);
  }
}

function exactly(bytes: Uint8Array, start: number, end: number, url: string): Uint8Array {
  if (start < 0 || end > bytes.length) throw unreadable(url, 'the server has sent other bytes than were asked for');
  return start === 0 && end === bytes.length ? bytes : bytes.slice(start, end);
}

function refused(url: string, { status, statusText }: Response): MillraceError {
  return unreadable(url, `the server answers ${status} ${statusText}`.trimEnd());
}

function unreadable(url: string, reason: string, cause?: unknown): MillraceError {
  return new MillraceError('io', `cannot read ${url}: ${reason}`, { cause });
}
