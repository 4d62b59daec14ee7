import { parseUrl } from '../../ir/url-secrets.js';

const MOST_DECODINGS = 8;
/** Servers differ in what ends a segment: some drop parameters, trailing blanks, or all after a NUL. */
const STEP_UP = /(^|[/\\])\.\.([\0- ]*([/\\;?#]|$)|\0)/;

/**
 * Whether the URL lies in one of the roots, each an origin, a folder or a file, however a server may decode it. A root
 * that has a query string stands for just that URL.
 */
export function isWithinUrls(url: URL, roots: readonly string[]): boolean {
  return roots.some((text) => {
    const root = parseUrl(text);
    if (!root || root.protocol !== url.protocol || root.host !== url.host) return false;
    if (root.search) return root.pathname === url.pathname && root.search === url.search;
    if (root.pathname === '/') return true;
    const [folder, segments] = [root.pathname.replace(/\/$/, '').split('/'), url.pathname.split('/')];
    const isBelow = folder.every((name, i) => i < segments.length && unescaped(name) === unescaped(segments[i]));
    return isBelow && !mayStepUp(segments.slice(folder.length).join('/'));
  });
}

/** Roots for just the URLs that lie in both lists. */
export function commonUrls(first: readonly string[], second: readonly string[]): readonly string[] {
  const within = (roots: readonly string[], others: readonly string[]): string[] =>
    roots.filter((root) => parseUrl(root) && isWithinUrls(parseUrl(root)!, others));
  return [...within(first, second), ...within(second, first)];
}

/** Proxies and servers may each decode a path once more. */
function mayStepUp(path: string): boolean {
  for (let round = 0; round < MOST_DECODINGS; round++) {
    const decoded = lookalikesResolved(unescaped(path));
    if (decoded === path) return STEP_UP.test(path);
    path = decoded;
  }
  return true;
}

/** One character for each byte. */
export function unescaped(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Lenient servers take these for ASCII: `%u002e`, overlong UTF-8, and the fullwidth dot and slashes. */
function lookalikesResolved(bytes: string): string {
  return bytes
    .replace(/%u00(?=[\da-f]{2})/gi, '%')
    .replace(/(\xc0|\xe0\x80)\xae|\xef\xbc\x8e/g, '.')
    .replace(/(\xc0|\xe0\x80)\xaf|\xc1\x9c|\xef\xbc[\x8f\xbc]/g, '/');
}
