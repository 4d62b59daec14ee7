import type { FileSystem, WritableFileSystem } from '../../io/file-system.js';
import { guardFiles, rootsOf } from '../../io/guard-files.js';
import { httpFiles } from '../../io/http-files.js';
import { checkHttpOptions, type StrictHttp } from '../../io/http/http-options.js';
import { routeFiles } from '../../io/route-files.js';
import type { EngineOptions } from './options.js';

export interface FilePlatform {
  readonly files: FileSystem;
  /** Without it, `fetch` is trusted with every download. */
  readonly strictHttp?: StrictHttp;
}

export interface EngineFiles {
  /** For paths that the caller gave. */
  readonly files: WritableFileSystem;
  /** For paths inside plans and declarations. */
  readonly planFiles: WritableFileSystem;
}

export function engineFiles(platform: FilePlatform, { allow, http: options, fileSystems }: EngineOptions): EngineFiles {
  const allowances = allow ?? {};
  const client = { ...checkHttpOptions(options), allowed: rootsOf(allowances, 'network'), strict: platform.strictHttp };
  const routed = (trustsOrigin: boolean): WritableFileSystem => {
    const http = httpFiles({ ...client, trustsOrigin });
    return routeFiles(platform.files, new Map(Object.entries({ http, https: http, ...fileSystems })));
  };
  return { files: routed(true), planFiles: guardFiles(routed(false), allowances) };
}
