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

function skipCodePoints(text: string, from: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < text.length; left--) at = nextCodePoint(text, at);
  return at;
}
