import { onAbort } from '../../ir/on-abort.js';
import { displayPath, isHttpUrl, parseUrl } from '../../ir/url-secrets.js';
import { concatBytes } from '../concat-bytes.js';
import type { HttpSettings, StrictHttp } from './http-options.js';
import { HttpFailure, networkFailure, withRetries } from './retry.js';
import { isWithinUrls, unescaped } from './url-scope.js';

const MOST_REDIRECTS = 5;
const MOST_BODY_BYTES = 2 ** 32 - 1;

export interface HttpClient extends HttpSettings {
  /** The origins and folders that a redirect may lead to. */
  readonly allowed: readonly string[];
  /** Whether it may also lead anywhere in the origin of the first URL. */
  readonly trustsOrigin: boolean;
  readonly strict?: StrictHttp;
}

/** A file, and the signal of whoever reads it. */
export interface Target {
  readonly client: HttpClient;
  readonly url: string;
  readonly signal?: AbortSignal;
}

export interface RequestOptions {
  /** Default: the whole file. */
  readonly range?: readonly [start: number, end: number];
  /** In place of `fetch`. */
  readonly via?: StrictHttp;
}

/** Takes a response that is no redirect. A body that it does not read is dropped. */
export type Receive<T> = (response: Response, body: () => Promise<Uint8Array>) => Promise<T>;

/** One GET, with its redirects and retries. However it ends, its connection is free by then. */
export function get<T>(target: Target, options: RequestOptions, receive: Receive<T>): Promise<T> {
  const { client, url, signal } = target;
  return withRetries(url, client.retries, signal, async () => {
    const controller = new AbortController();
    const forget = onAbort(signal, () => controller.abort());
    const idle = new HttpFailure(`the server has sent nothing for ${client.idleMilliseconds / 1000} s`);
    const watch: Watch = async (step, stage) => {
      const timer = setTimeout(() => controller.abort(idle), client.idleMilliseconds);
      try {
        return await step;
      } catch (error) {
        throw controller.signal.reason === idle ? idle : networkFailure(error, stage);
      } finally {
        clearTimeout(timer);
      }
    };
    try {
      const response = await follow(target, options, controller.signal, watch);
      return await receive(response, () => bodyOf(response, watch));
    } finally {
      forget();
      controller.abort();
    }
  });
}

/** Waits for one step of the network, no longer than the idle time. */
type Watch = <T>(step: Promise<T>, stage?: string) => Promise<T>;

/** Each hop is checked before it is asked, and gets the headers of its own origin. */
async function follow(
  { client, url }: Target,
  { range, via }: RequestOptions,
  signal: AbortSignal,
  watch: Watch,
): Promise<Response> {
  const first = parseUrl(url);
  if (!first) throw new HttpFailure('not a valid URL');
  const logins = new Map<string, { authorization: string }>();
  for (let [hop, redirects] = [first, 0]; ; redirects++) {
    if (hop.username || hop.password) {
      logins.set(hop.origin, { authorization: `Basic ${btoa(unescaped(`${hop.username}:${hop.password}`))}` });
      hop.username = hop.password = '';
    }
    const own = { ...client.headers.get(hop.origin), ...logins.get(hop.origin) };
    // A browser's cache could give an old version, and takes requests for one URL one at a time.
    const send: Send = (headers) =>
      via?.fetch(hop, { headers, signal }) ?? fetch(hop, { headers, signal, redirect: 'manual', cache: 'no-store' });
    const response = await watch(range ? askForRange(send, own, range) : send(own));
    if (response.type === 'opaqueredirect') throw new HttpFailure('it redirects, and a browser does not tell where to');
    const location = response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (location === null) return response;
    await response.body?.cancel().catch(() => undefined);
    if (redirects === MOST_REDIRECTS) throw new HttpFailure('too many redirects');
    hop = checkRedirect(parseUrl(location, hop), first, client);
  }
}

type Send = (headers: Record<string, string>) => Promise<Response>;

/**
 * A browser refuses an encoded answer to a range, and does not say why. Where such a failure comes twice running, it is
 * not likely the network's, so the whole file is asked for.
 */
async function askForRange(
  send: Send,
  own: Record<string, string>,
  [start, end]: readonly number[],
): Promise<Response> {
  for (let tried = 0; tried < 2; tried++) {
    try {
      return await send({ ...own, range: `bytes=${start}-${end - 1}` });
    } catch (error) {
      if (!(error instanceof TypeError) || error.cause !== undefined) throw error;
    }
  }
  return send(own);
}

function checkRedirect(next: URL | undefined, first: URL, { allowed, trustsOrigin }: HttpClient): URL {
  if (!next || !isHttpUrl(next.href)) throw new HttpFailure('it redirects to something that is no HTTP URL');
  const isSame = next.origin === first.origin;
  if ((isSame && trustsOrigin) || isWithinUrls(next, allowed)) return next;
  const where = isSame ? displayPath(next.href) : `another origin, ${next.origin}`;
  throw new HttpFailure(`it redirects to ${where}, and the engine's option allow.network does not cover that address`);
}

async function bodyOf(response: Response, watch: Watch): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; reader;) {
    const { done, value } = await watch(reader.read(), 'the download broke off');
    if (done) break;
    parts.push(value);
    length += value.length;
    if (length > MOST_BODY_BYTES) throw new HttpFailure('the server sends it whole, and it is too large for memory');
  }
  return concatBytes(parts);
}
