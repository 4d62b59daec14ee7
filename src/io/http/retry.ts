import { cancelled, messageOf, MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';
import { displayPath, hideSecrets } from '../../ir/url-secrets.js';

const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 30_000;
/** Failures of a connection that the next one may not have. */
const PASSING_CODES = /^(ECONN|EPIPE|ETIMEDOUT|EAI_AGAIN|E(NET|HOST)UNREACH|UND_ERR_(SOCKET|CONNECT_TIMEOUT))/;

/** Why one attempt failed. `withRetries` makes it an error that names the URL. */
export class HttpFailure extends Error {
  constructor(
    reason: string,
    /** The least pause before another attempt. Absent where none would help. */
    readonly retryAfterMs?: number,
    cause?: Error,
  ) {
    super(reason, cause && { cause });
  }
}

/** Repeats an attempt whose failure may pass, after pauses that double and have a random part. */
export async function withRetries<T>(
  url: string,
  retries: number,
  signal: AbortSignal | undefined,
  attempt: () => Promise<T>,
): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      if (signal?.aborted) throw cancelled(signal);
      return await attempt();
    } catch (error) {
      if (signal?.aborted) throw cancelled(signal);
      if (!(error instanceof HttpFailure)) throw error;
      const { message, retryAfterMs, cause } = error;
      if (retryAfterMs === undefined || tried > retries) {
        throw unreadable(url, tried > 1 ? `${message}, after ${tried} attempts` : message, cause);
      }
      if (retryAfterMs > LONGEST_PAUSE_MS) {
        throw unreadable(url, `${message}, and asks for a wait of ${Math.ceil(retryAfterMs / 1000)} s`);
      }
      const backoff = (FIRST_PAUSE_MS * 2 ** (tried - 1) * (1 + Math.random())) / 2;
      await pause(Math.min(retryAfterMs + backoff, LONGEST_PAUSE_MS), signal);
    }
  }
}

export function unreadable(url: string, reason: string, cause?: unknown): MillraceError {
  return new MillraceError('io', `cannot read ${displayPath(url)}: ${reason}`, { cause });
}

export function statusFailure({ status, statusText, headers }: Response): HttpFailure {
  // A server's own words may repeat the request.
  const reason = `the server answers ${status} ${/^[a-z -]{1,40}$/i.test(statusText) ? statusText : ''}`.trimEnd();
  const mayPass = status === 408 || status === 429 || status >= 500;
  return new HttpFailure(reason, mayPass ? retryAfterOf(headers) : undefined);
}

/** The platform's error may hold the URL, so the cause is a copy of its message and code. A browser gives no code. */
export function networkFailure(error: unknown, stage?: string): HttpFailure {
  const inner = (error as Error | undefined)?.cause ?? error;
  const { code } = Object(inner) as { code?: unknown };
  const cause = Object.assign(new Error(hideSecrets(messageOf(inner) || String(code))), { code });
  const mayPass = stage !== undefined || (typeof code === 'string' ? PASSING_CODES.test(code) : inner === error);
  return new HttpFailure(stage ? `${stage}: ${cause.message}` : cause.message, mayPass ? 0 : undefined, cause);
}

/** A date counts from the server's own clock, where it shows that. */
function retryAfterOf(headers: Headers): number {
  const text = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  return Math.max(0, Date.parse(text) - serverTime(headers)) || 0;
}

export function serverTime(headers: Headers): number {
  return Date.parse(headers.get('date') ?? '') || Date.now();
}

function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => (clearTimeout(timer), forget(), resolve());
    const timer = setTimeout(end, milliseconds);
    const forget = onAbort(signal, end);
  });
}
