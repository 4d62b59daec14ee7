import { HttpFailure, serverTime } from './retry.js';

/** Stores also put words such as `UTF-8` in Content-Encoding, which change nothing. */
const CODINGS = /^((x-)?(gzip|compress)|deflate|br|zstd)$/;
/** A date has whole seconds, so a file that is this new could change again under the same one. */
const SETTLED_MS = 60_000;

export interface Validator {
  /** The same for every content coding. Empty if the server gives none. */
  readonly text: string;
  /** Whether it is an ETag that is not marked as weak. */
  readonly isStrong: boolean;
  /** Whether a change from now on is sure to give another text. */
  readonly showsChange: boolean;
}

export function validatorOf({ headers }: Response): Validator {
  const [tag, date] = [headers.get('etag'), headers.get('last-modified') ?? ''];
  if (tag === null)
    return { text: date, isStrong: false, showsChange: serverTime(headers) - Date.parse(date) >= SETTLED_MS };
  const isStrong = !tag.startsWith('W/');
  // A server that compresses as it sends makes the tag weak, or adds the coding to it.
  return { text: tag.replace(/^W\/|-(gzip|br|deflate|zstd)(?="$)/g, ''), isStrong, showsChange: isStrong };
}

/** In the order in which they were applied. A browser may hide them from a page of another origin. */
export function codingsOf({ headers }: Response): string[] {
  const listed = (headers.get('content-encoding') ?? '').toLowerCase().split(',');
  return listed.map((coding) => coding.trim()).filter((coding) => CODINGS.test(coding));
}

export interface ContentRange {
  readonly start: number;
  readonly end: number;
  /** Absent if the server does not know it. */
  readonly total?: number;
}

/** Nothing for a whole file. Some servers send a part with the status 200. */
export function contentRangeOf({ headers, status, type }: Response): ContentRange | undefined {
  const [, first, last, total] = /^bytes[ =](\d+)-(-?\d+)\/(\d+|\*)$/i.exec(headers.get('content-range') ?? '') ?? [];
  if (first) return { start: Number(first), end: Number(last) + 1, total: total === '*' ? undefined : Number(total) };
  if (status !== 206) return undefined;
  const advice = type === 'cors' ? '. It must name Content-Range in Access-Control-Expose-Headers' : '';
  throw new HttpFailure(`the server does not say which bytes it has sent, or of how many${advice}`);
}

/** Whether the body has no stated length, and its connection closes after it. */
export function endsWithConnection({ headers }: Response): boolean {
  return !headers.has('content-length') && /close/i.test(headers.get('connection') ?? '');
}
