import { displayPath, isHttpUrl, parseUrl } from '../../ir/url-secrets.js';

/** How `http` and `https` paths are read. */
export interface HttpOptions {
  /** By origin, such as `https://data.example.com`, headers for each request to it. No other origin is sent them. */
  readonly headers?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** How often a request is repeated after 408, 429, 5xx or a broken connection. Default: 4. */
  readonly retries?: number;
  /** How long a server may send nothing before the read fails. Default: 30,000. */
  readonly idleMilliseconds?: number;
}

export interface HttpSettings extends Required<Omit<HttpOptions, 'headers'>> {
  /** By origin, with names in lower case. */
  readonly headers: ReadonlyMap<string, Readonly<Record<string, string>>>;
}

/** HTTP that is stricter than `fetch`, which takes some bodies that are cut short for whole. */
export interface StrictHttp {
  /** Follows no redirect, and leaves the body encoded. */
  fetch(url: URL, request: { headers: Record<string, string>; signal: AbortSignal }): Promise<Response>;
  /** Undoes one content coding. */
  decode(bytes: Uint8Array, coding: string): Promise<Uint8Array>;
}

const LONGEST_TIMER = 2 ** 31 - 1;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
const RESERVED = /^((if-)?range|(accept|transfer)-encoding|content-length|connection|keep-alive|host|upgrade|expect)$/;

export function checkHttpOptions(options: HttpOptions = {}): HttpSettings {
  const { headers = {}, retries = 4, idleMilliseconds = 30_000, ...others } = recordOf(options, 'http');
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new TypeError(`http takes headers, retries and idleMilliseconds, not ${displayPath(unknown)}`);
  }
  if (!Number.isInteger(retries) || retries < 0) {
    throw new RangeError(`http.retries must be a whole number from 0, not ${retries}`);
  }
  if (typeof idleMilliseconds !== 'number' || !(idleMilliseconds > 0)) {
    throw new RangeError(`http.idleMilliseconds must be a number above 0, not ${idleMilliseconds}`);
  }
  const byOrigin = new Map<string, Record<string, string>>();
  for (const [key, given] of Object.entries(recordOf(headers, 'http.headers'))) {
    const url = isHttpUrl(key) ? parseUrl(key) : undefined;
    if (!url || url.href !== `${url.origin}/`) {
      const found = url ? `, with nothing before or after the host and port, not ${displayPath(key)}` : '';
      throw new TypeError(`each key of http.headers must be an origin such as https://example.com${found}`);
    }
    byOrigin.set(url.origin, { ...byOrigin.get(url.origin), ...checkHeaders(given, `http.headers of ${url.origin}`) });
  }
  return { headers: byOrigin, retries, idleMilliseconds: Math.min(idleMilliseconds, LONGEST_TIMER) };
}

/** No message quotes a value, nor a faulty name, which may be a whole header line. */
function checkHeaders(headers: Readonly<Record<string, string>>, place: string): Record<string, string> {
  const entries = Object.entries(recordOf(headers, place)).map(([given, value]): [string, string] => {
    const name = given.toLowerCase();
    if (!HEADER_NAME.test(given)) throw new TypeError(`${place} has a name that is not valid for a header`);
    if (RESERVED.test(name)) throw new TypeError(`${place} cannot set ${given}, which the reader needs for itself`);
    if (typeof value !== 'string' || !HEADER_VALUE.test(value)) {
      throw new TypeError(`${place} must give ${given} as one line of Latin-1 text`);
    }
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** A `Map` or `Headers` would pass for an empty object. */
function recordOf<T extends object>(value: T, place: string): T {
  if (typeof value === 'object' && value !== null && !(Symbol.iterator in value)) return value;
  throw new TypeError(`${place} must be a plain object`);
}
