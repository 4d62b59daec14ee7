import { MillraceError } from '../ir/errors.js';
import { displayPath } from '../ir/url-secrets.js';
import type { FileSystem } from './file-system.js';
import { checkHttpOptions } from './http/http-options.js';
import type { HttpClient } from './http/request.js';

/** Files over HTTP, read by range requests where the server allows. The code for that is loaded on first use. */
export function httpFiles(given: Partial<HttpClient> = {}): FileSystem {
  const client = { ...checkHttpOptions(), allowed: [], trustsOrigin: true, ...given };
  return {
    kindOf: async (url, signal) => (await import('./http/remote-file.js')).kindOfUrl({ client, url, signal }),
    open: async (url, signal) => (await import('./http/remote-file.js')).openUrl({ client, url, signal }),
    async list(url): Promise<never> {
      throw new MillraceError('io', `cannot read ${displayPath(url)}: a folder cannot be listed over HTTP`);
    },
  };
}
