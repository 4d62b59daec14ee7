import { messageOf } from '../../ir/errors.js';
import type { StrictHttp } from './http-options.js';
import { get, type Target } from './request.js';
import { codingsOf, contentRangeOf, endsWithConnection, type Validator, validatorOf } from './response-headers.js';
import { HttpFailure, statusFailure } from './retry.js';

/** A whole file, decoded. */
export interface Download {
  readonly url: string;
  readonly bytes: Uint8Array;
  readonly validator: Validator;
}

/** For each client, its last download, which serves again while the server says that it is the same. */
const latest = new WeakMap<object, WeakRef<Download>>();

/** Asks for the file with no range. A range would count encoded bytes, which cannot be decoded in parts. */
export async function download(target: Target): Promise<Download> {
  const via = target.client.strict;
  return get(target, { via }, async (response, body) => {
    if (response.status !== 200 && response.status !== 206) throw statusFailure(response);
    const range = contentRangeOf(response);
    if (range && (range.start > 0 || range.end !== range.total)) {
      throw new HttpFailure('the server has sent a part, and was asked for the whole');
    }
    return receiveWhole(target, response, async () => {
      const bytes = await body();
      return via ? decode(bytes, codingsOf(response), via) : bytes;
    });
  });
}

/** The whole file, sent in place of a range. Nothing if `fetch` could take a part for the whole, and `download` would not. */
export async function receiveUnasked(
  target: Target,
  response: Response,
  body: () => Promise<Uint8Array>,
): Promise<Download | undefined> {
  const isDoubtful = codingsOf(response).length > 0 || endsWithConnection(response);
  return isDoubtful && target.client.strict ? undefined : receiveWhole(target, response, body);
}

export function knownDownload({ client, url }: Target, response: Response): Download | undefined {
  const known = latest.get(client)?.deref();
  return known?.url === url && known.validator.text === validatorOf(response).text ? known : undefined;
}

async function receiveWhole(
  { client, url }: Target,
  response: Response,
  body: () => Promise<Uint8Array>,
): Promise<Download> {
  const whole = { url, validator: validatorOf(response), bytes: await body() };
  // Where nothing marks the end of the body, only the next download can show that this one was cut short.
  const isMarked = response.headers.has('content-length') || response.headers.has('transfer-encoding');
  if (isMarked && whole.validator.showsChange) latest.set(client, new WeakRef(whole));
  return whole;
}

async function decode(bytes: Uint8Array, codings: readonly string[], strict: StrictHttp): Promise<Uint8Array> {
  for (const coding of [...codings].reverse()) {
    bytes = await strict.decode(bytes, coding).catch((error: unknown) => {
      const isCut = (error as { code?: unknown }).code === 'Z_BUF_ERROR';
      const reason = `its Content-Encoding is ${coding}, and it cannot be decoded: ${messageOf(error)}`;
      throw new HttpFailure(reason, isCut ? 0 : undefined);
    });
  }
  return bytes;
}
