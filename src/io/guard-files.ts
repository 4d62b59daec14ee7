import { MillraceError } from '../ir/errors.js';
import { displayPath, isHttpUrl, parseUrl } from '../ir/url-secrets.js';
import { type FileSystem, locate, type WritableFileSystem } from './file-system.js';
import { isWithinUrls } from './http/url-scope.js';
import { schemeOf } from './route-files.js';

/** What the paths inside plans and declarations may reach. By default, nothing. */
export interface Allowances {
  /** Files and folders that may be read. */
  readonly read?: readonly string[];
  /** Folders that may be written to, and listed. */
  readonly write?: readonly string[];
  /** Origins such as `https://data.example.com`, or folders under them, that may be read. */
  readonly network?: readonly string[];
}

type Action = 'read' | 'list' | 'write';

/**
 * Refuses every path that does not lead, with its symbolic links resolved, to an allowed place. Where `files`
 * has a guard of its own, `resolver` is what lies under it.
 */
export function guardFiles(
  files: WritableFileSystem,
  allowances: Allowances,
  resolver: FileSystem = files,
): WritableFileSystem {
  const { read, write, network } = copyOfAllowances(allowances);
  const resolve = (path: string): Promise<string> => resolver.resolve!(path);
  const isAllowed = async (path: string, action: Action): Promise<boolean> => {
    if (isHttpUrl(path)) {
      const url = parseUrl(path);
      return url !== undefined && isWithinUrls(url, network);
    }
    const roots = action === 'read' ? read : action === 'write' ? write : [...read, ...write];
    // Why a path cannot be resolved could tell a plan about files that it may not see.
    const [target, ...allowed] = await Promise.all(
      [path, ...roots].map((each) => resolve(each).catch(() => undefined)),
    );
    return target !== undefined && allowed.some((root) => root !== undefined && isWithin(target, root));
  };
  const check = async (path: string, action: Action): Promise<string> => {
    if (await isAllowed(path, action)) return path;
    const verb = action === 'write' ? 'write' : 'read';
    const expected = `a path within the engine's option allow.${isHttpUrl(path) ? 'network' : verb}`;
    throw new MillraceError('io', `a plan is not allowed to ${verb} ${displayPath(path)}`, { expected });
  };
  /** Removing or replacing a link acts on the link, so it is the folder that counts. */
  const checkEntry = async (path: string): Promise<string> => {
    const [, folder, name] = /^(.*[/\\])?([^/\\]*)[/\\]*$/s.exec(path)!;
    const inFolder = name !== '..' && (await check(folder ?? '.', 'write').catch(() => undefined));
    if (inFolder) return path;
    const isRoot = write.some((root) => withoutLastSeparator(root) === withoutLastSeparator(path));
    return isRoot ? path : check(folder ?? '.', 'write');
  };
  const isAboveRoot = (path: string): boolean =>
    write.some(
      (root) =>
        withoutLastSeparator(root).replace(/[/\\]?[^/\\]*$/, '') === withoutLastSeparator(path).replace(/^\.$/, ''),
    );
  return {
    isPortable: (path) => files.isPortable?.(path) ?? false,
    locate: (path) => locate(files, path),
    processes: files.processes,
    resolve: async (path) => files.resolve!(await check(path, 'list')),
    kindOf: async (path, signal) => files.kindOf(await check(path, 'list'), signal),
    list: async (path, signal) => files.list(await check(path, 'list'), signal),
    open: async (path, signal) => files.open(await check(path, 'read'), signal),
    makeFolder: async (path) => files.makeFolder(await check(path, 'write')),
    create: async (path) => files.create(await check(path, 'write')),
    remove: async (path) => files.remove(await checkEntry(path)),
    // The entry of an allowed folder is in the folder above. Elsewhere a plan has written nothing that needs a sync.
    sync: async (path) => (isAboveRoot(path) || (await isAllowed(path, 'write')) ? files.sync?.(path) : undefined),
    rename: async (from, to) => files.rename(await checkEntry(from), await checkEntry(to)),
  };
}

/** Checked, and safe from later changes to the caller's arrays. */
export function copyOfAllowances(given: Allowances): Required<Allowances> {
  return { read: rootsOf(given, 'read'), write: rootsOf(given, 'write'), network: rootsOf(given, 'network') };
}

export function rootsOf(allowances: Allowances, kind: keyof Allowances): readonly string[] {
  const roots: unknown = allowances[kind] ?? [];
  if (Array.isArray(roots) && roots.every((root) => typeof root === 'string' && root !== '')) return [...roots];
  throw new TypeError(`allow.${kind} must be an array of paths`);
}

function isWithin(path: string, root: string): boolean {
  const folder = withoutLastSeparator(root);
  // A backslash is a separator only under a Windows root; elsewhere it can be part of a neighbour's name.
  const separator = /^([a-z]:|\\\\)/i.test(root) && !schemeOf(root) ? '\\' : '/';
  return path === root || path === folder || path.startsWith(folder + separator);
}

function withoutLastSeparator(path: string): string {
  return path.replace(/[/\\]$/, '');
}
