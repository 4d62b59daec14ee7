import { MillraceError } from '../../ir/errors.js';
import { type Decoder, textDecoder } from '../../ir/shared-bytes.js';

const utf8 = textDecoder('utf-8', { fatal: true, ignoreBOM: true });
const SHORT_TEXT = 24;
/** Western words have no long runs of letters outside ASCII; words in other code pages do. */
const NOT_WESTERN = /[^\0-\x7f]{5}|[\x80-\x9f]/;

let westernDecoder: Decoder | undefined;

/** Decodes fields. The first one outside ASCII tells UTF-8 from Windows-1252, and the others must agree. */
export class Charset {
  private hasWestern = false;

  constructor(private isUtf8: boolean) {}

  get isWestern(): boolean {
    return this.hasWestern;
  }

  decode(bytes: Uint8Array, start: number, end: number): string {
    if (end - start <= SHORT_TEXT) {
      let text = '';
      let at = start;
      while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
      if (at === end) return text;
    }
    const field = bytes.subarray(start, end);
    const text = strictUtf8(field);
    if (text?.length === field.length) return text;
    if (text !== undefined && !this.hasWestern) {
      this.isUtf8 = true;
      return text;
    }
    if (text === undefined && !this.isUtf8) {
      const western = windows1252(field);
      if (!NOT_WESTERN.test(western)) {
        this.hasWestern = true;
        return western;
      }
    }
    const reason = 'the text is neither all UTF-8 nor all Windows-1252; set the CSV option encoding';
    throw new MillraceError('invalid_data', reason);
  }
}

/** Text to show, whatever the bytes are. */
export function anyText(bytes: Uint8Array): string {
  return strictUtf8(bytes) ?? windows1252(bytes);
}

function windows1252(bytes: Uint8Array): string {
  // Without `stream`, some versions of Node decode this as Latin-1, which lacks the euro sign.
  return (westernDecoder ??= textDecoder('windows-1252')).decode(bytes, { stream: true });
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}
