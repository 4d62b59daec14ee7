import { hideSecrets } from './url-secrets.js';

export type ErrorCode = 'invalid_plan' | 'unsupported' | 'invalid_data' | 'execution' | 'limit' | 'io' | 'cancelled';

export interface ErrorDetails {
  /** Where the fault is: a path into the plan, or a file and a position in it. */
  readonly place?: string;
  readonly found?: string;
  readonly expected?: string;
  readonly cause?: unknown;
}

/**
 * Every failure that Millrace itself reports. The message is one line and includes the details. A URL in any of them
 * loses its credentials and query string.
 */
export class MillraceError extends Error {
  override readonly name = 'MillraceError';
  readonly code: ErrorCode;
  /** The message without its details. */
  readonly reason: string;
  readonly place?: string;
  readonly found?: string;
  readonly expected?: string;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    reason = hideSecrets(reason);
    const [place, found, expected] = [details.place, details.found, details.expected].map(
      (text) => text && hideSecrets(text),
    );
    super(
      compose(reason, { place, found, expected }),
      details.cause === undefined ? undefined : { cause: details.cause },
    );
    this.code = code;
    this.reason = reason;
    this.place = place;
    this.found = found;
    this.expected = expected;
  }
}

function compose(reason: string, { place, found, expected }: ErrorDetails): string {
  const contrast = [found && `found ${found}`, expected && `expected ${expected}`].filter(Boolean).join(', ');
  return `${reason}${contrast && `: ${contrast}`}${place ? ` (at ${place})` : ''}`;
}

/** Gives a place to a MillraceError that has none. Any other error comes back as it is. */
export function placed(error: unknown, place: string | undefined): unknown {
  if (!(error instanceof MillraceError) || error.place !== undefined || place === undefined) return error;
  const { found, expected, cause } = error;
  return new MillraceError(error.code, error.reason, { place, found, expected, cause });
}

/** Whether the error is a function's failure on its arguments, the only kind that `try` turns into null. */
export function isValueError(error: unknown): boolean {
  return error instanceof MillraceError && error.code === 'execution';
}

/** The error for work that `signal` stopped. */
export function cancelled(signal: AbortSignal): MillraceError {
  const reason: unknown = signal.reason;
  if (reason instanceof MillraceError && reason.code === 'cancelled') return reason;
  const timedOut = reason instanceof Error && reason.name === 'TimeoutError';
  return new MillraceError('cancelled', timedOut ? 'cancelled by a timeout' : 'cancelled', { cause: reason });
}

/** Does the work now. Its result or its failure comes from the returned function. */
export function deferringFailure<T>(work: () => T): () => T {
  try {
    const result = work();
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
