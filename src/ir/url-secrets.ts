/** The parts of a URL that may grant access, and so are never shown. */
export interface UrlSecrets {
  /** With its `@`. */
  readonly credentials: string;
  /** With its `?`, and any fragment. */
  readonly query: string;
}

const SCHEME = /^[a-z][a-z\d+.-]+:\/\/+/i;
const URL_IN_TEXT = /[a-z][a-z\d+.-]{1,31}:\/\/[^\s"]*[^\s"':,;.)]/gi;

export function isHttpUrl(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

/** A path as messages show it: if it is a URL, without its credentials and query string. */
export function displayPath(path: string): string {
  return splitSecrets(path).path;
}

/** For text that may quote URLs, each of which ends at a space. */
export function hideSecrets(text: string): string {
  // Users' code makes errors too, with details of any type.
  return typeof text === 'string' && text.includes('://') ? text.replace(URL_IN_TEXT, displayPath) : text;
}

/** In schemes other than HTTP's, `?` may be a glob and `@` part of a name, so only `?key=` and `user:password@` count. */
export function splitSecrets(path: string): { path: string; secrets?: UrlSecrets } {
  const scheme = SCHEME.exec(path)?.[0];
  if (!scheme) return { path };
  const isHttp = isHttpUrl(path);
  // What makes a URL invalid may be a password with a bare `/`, `?` or `#`.
  const pattern = !isHttp ? /^[^/:]*:[^/]*@/ : parseUrl(path) ? /^[^/\\?#]*@/ : /^.*@/s;
  const credentials = pattern.exec(path.slice(scheme.length))?.[0] ?? '';
  const rest = path.slice(scheme.length + credentials.length);
  const at = rest.search(isHttp ? /[?#]/ : /\?[\w.-]+=[^*]*$/);
  const query = at < 0 ? '' : rest.slice(at);
  if (!credentials && !query) return { path };
  return { path: scheme + rest.slice(0, rest.length - query.length), secrets: { credentials, query } };
}

/** Gives the secrets back to the path that they were split from, or to one below it. */
export function withSecrets(path: string, { credentials, query }: UrlSecrets): string {
  return path.replace(SCHEME, (scheme) => scheme + credentials) + query;
}

/** Nothing for an invalid URL. The platform's error would quote it. */
export function parseUrl(text: string, base?: URL): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}
