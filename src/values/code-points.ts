export function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at = nextCodePoint(text, at)) count++;
  return count;
}

/** Code points `start` up to `end`, counted from 0 and clipped to the text. */
export function sliceCodePoints(text: string, start: number, end: number): string {
  const from = skipCodePoints(text, 0, start);
  return text.slice(from, skipCodePoints(text, from, end - Math.max(start, 0)));
}

/** The index of the UTF-16 unit after the code point at `at`. */
export function nextCodePoint(text: string, at: number): number {
  return at + (text.codePointAt(at)! > 0xffff ? 2 : 1);
}

/** The index of the UTF-16 unit `count` code points after `from`, or the length if that comes first. */
export function skipCodePoints(text: string, from: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < text.length; left--) at = nextCodePoint(text, at);
  return at;
}

export function countUtf8Bytes(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at = nextCodePoint(text, at)) {
    const point = text.codePointAt(at)!;
    count += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  }
  return count;
}
