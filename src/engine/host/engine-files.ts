import type { WritableFileSystem } from '../../io/file-system.js';
import { type Allowances, guardFiles, rootsOf } from '../../io/guard-files.js';
import { httpFiles } from '../../io/http-files.js';
import { checkHttpOptions } from '../../io/http/http-options.js';
import { commonUrls } from '../../io/http/url-scope.js';
import { routeFiles } from '../../io/route-files.js';
import type { EngineOptions } from './options.js';
import type { Platform } from './platform.js';

export interface EngineFiles {
  /** For paths that the caller gave. */
  readonly trusted: WritableFileSystem;
  /** For paths inside plans and declarations. */
  readonly guarded: WritableFileSystem;
}

/** A plan may reach what every one of `allowances` covers. */
export function engineFiles(
  platform: Platform,
  options: EngineOptions,
  allowances: readonly Allowances[],
): EngineFiles {
  const allowed = allowances.map((each) => rootsOf(each, 'network')).reduce(commonUrls);
  const client = { ...checkHttpOptions(options.http), allowed, strict: platform.strictHttp };
  const routed = (trustsOrigin: boolean): WritableFileSystem => {
    const http = httpFiles({ ...client, trustsOrigin });
    return routeFiles(platform.files, new Map(Object.entries({ http, https: http, ...options.fileSystems })));
  };
  const open = routed(false);
  return { trusted: routed(true), guarded: allowances.reduce((files, each) => guardFiles(files, each, open), open) };
}
