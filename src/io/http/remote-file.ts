import { concatBytes } from '../concat-bytes.js';
import type { EntryKind, ReadableFile } from '../file-system.js';
import { type Download, download, knownDownload, receiveUnasked } from './download.js';
import { CHANGED, versioned } from './file-version.js';
import { get, type Receive, type Target } from './request.js';
import { codingsOf, contentRangeOf, type Validator, validatorOf } from './response-headers.js';
import { HttpFailure, statusFailure, unreadable } from './retry.js';

const STATUS = { whole: 200, part: 206, missing: 404, pastTheEnd: 416 };
const FIRST_BYTE = { range: [0, 1] } as const;
const WRONG_BYTES = 'the server has sent other bytes than were asked for';

type Opener = () => ReadableFile;

/** A file that the server gives in ranges. */
interface Ranged {
  readonly byteLength: number;
  readonly validator: Validator;
}

/** What a scan has learnt, since it opens its file again for each row group. Only the last file is kept from collection. */
const learnt = new WeakMap<AbortSignal, { last: Opener; byUrl: Map<string, WeakRef<Opener>>; client: object }>();

export function kindOfUrl(target: Target): Promise<EntryKind | undefined> {
  return get(target, FIRST_BYTE, async (response) => {
    if (response.status === STATUS.missing) return undefined;
    if (!response.ok && response.status !== STATUS.pastTheEnd) throw statusFailure(response);
    return 'file';
  });
}

export async function openUrl(target: Target): Promise<ReadableFile> {
  const { client, url, signal } = target;
  const known = signal && learnt.get(signal);
  const byUrl = known?.client === client ? known.byUrl : new Map<string, WeakRef<Opener>>();
  const open = byUrl.get(url)?.deref() ?? (await openerOf(target));
  if (signal) learnt.set(signal, { last: open, byUrl: byUrl.set(url, new WeakRef(open)), client });
  return open();
}

async function openerOf(target: Target): Promise<Opener> {
  const found = (await get(target, FIRST_BYTE, probe(target))) ?? (await download(target));
  const { validator } = found;
  if ('bytes' in found) {
    const slice = async (start: number, end: number): Promise<Uint8Array> => partOf(found, start, end);
    return versioned({ byteLength: found.bytes.length, slice }, validator, false, target);
  }
  const file = { byteLength: found.byteLength, slice: rangeReader(target, found) };
  return versioned(file, validator, !validator.showsChange, target);
}

/** Learns from the answer for the first byte how the file can be read. Nothing means that it must be downloaded. */
function probe(target: Target): Receive<Ranged | Download | undefined> {
  return async (response, body) => {
    const validator = validatorOf(response);
    if (response.status === STATUS.pastTheEnd) {
      return /\/[1-9]/.test(response.headers.get('content-range') ?? '') ? undefined : { byteLength: 0, validator };
    }
    refuseFailure(response);
    const known = knownDownload(target, response);
    if (known) return known;
    const range = contentRangeOf(response);
    if (!range) {
      const whole = await receiveUnasked(target, response, body);
      // One byte may be just the range, from a server that does not say so.
      return whole?.bytes.length === 1 ? undefined : whole;
    }
    if (range.total === undefined || codingsOf(response).length > 0) return undefined;
    // Where a browser hides the coding, it shows in that the first byte cannot be decoded.
    if (response.type === 'cors' && (await body().catch(() => undefined))?.length !== range.end) return undefined;
    return { byteLength: range.total, validator };
  };
}

/** A server may give less than a range, or more, or at any time the whole file. */
function rangeReader(target: Target, { byteLength, validator }: Ranged): ReadableFile['slice'] {
  let whole: Promise<Download> | undefined;
  const receive =
    (start: number, end: number): Receive<Uint8Array | Download | undefined> =>
    async (response, body) => {
      if (response.status === STATUS.pastTheEnd) throw new HttpFailure(CHANGED);
      refuseFailure(response);
      if (validatorOf(response).text !== validator.text) throw new HttpFailure(CHANGED);
      const range = contentRangeOf(response);
      if (!range) return receiveUnasked(target, response, body);
      if (codingsOf(response).length > 0) return undefined;
      if (range.total !== byteLength) throw new HttpFailure(CHANGED);
      if (range.start > start || range.end <= start || range.end > byteLength) throw new HttpFailure(WRONG_BYTES);
      const bytes = await body();
      const promised = range.end - range.start;
      if (bytes.length !== promised) {
        throw new HttpFailure(
          `${WRONG_BYTES}: ${bytes.length} and not ${promised}`,
          bytes.length < promised ? 0 : undefined,
        );
      }
      return range.start === start && range.end <= end ? bytes : bytes.slice(start - range.start, end - range.start);
    };
  return async (start, end) => {
    if (start < 0 || end > byteLength) throw unreadable(target.url, `it ends before byte ${end}`);
    const parts: Uint8Array[] = [];
    for (let at = start; at < end; at += parts.at(-1)!.length) {
      const part = await (whole ?? get(target, { range: [at, end] }, receive(at, end)));
      if (!(part instanceof Uint8Array)) {
        const file = await (whole ??= part ? Promise.resolve(part) : download(target));
        if (file.validator.text !== validator.text || file.bytes.length !== byteLength) {
          throw unreadable(target.url, CHANGED);
        }
        return partOf(file, start, end);
      }
      parts.push(part);
    }
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  };
}

function refuseFailure(response: Response): void {
  if (response.status !== STATUS.whole && response.status !== STATUS.part) throw statusFailure(response);
}

function partOf({ url, bytes }: Download, start: number, end: number): Uint8Array {
  if (start < 0 || end > bytes.length) throw unreadable(url, `it ends before byte ${end}`);
  return start === 0 && end === bytes.length ? bytes : bytes.slice(start, end);
}
