import type { FileSystem } from '../file-system.js';
import { decodeEscapes } from './partitioning.js';

export const GLOB_SYNTAX = /[*?[{]/;

/** Paths that Windows reads otherwise than POSIX does. */
const MAY_BE_WINDOWS = /\\|^[a-z]:|^\/\/[?.]\//i;
const WINDOWS_ROOT = /^([a-z]:[\\/]|\\\\)/i;
const FILE_URL = /^file:\/\/(?:localhost)?(\/.*)$/is;

/**
 * The same place, with `/` as its only separator. The file system's own spelling tells whether it is one of Windows;
 * on any other a backslash is part of a name.
 */
export async function withSlashes(given: string, files: FileSystem): Promise<string> {
  const path = await withoutFileScheme(given, files);
  if (!MAY_BE_WINDOWS.test(path)) return path;
  const resolved = files.resolve ? await files.resolve(path).catch(() => '') : path;
  return WINDOWS_ROOT.test(resolved) ? fromWindows(path) : path;
}

/** Where the path leads, with `/` as its only separator. */
export async function resolveWithSlashes(path: string, files: FileSystem): Promise<string> {
  const resolved = (await files.resolve?.(path)) ?? path;
  return WINDOWS_ROOT.test(resolved) ? fromWindows(resolved) : resolved;
}

/** Up to and including the last `/`. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** The folder that is `levels` above, or `''` where the path does not spell it. */
export function folderAbove(folder: string, levels: number): string {
  if (levels === 0 || folder === '') return folder;
  return folderAbove(folderOf(folder.replace(/\/+$/, '')).replace(/(?<=[^/:])\/+$/, ''), levels - 1);
}

export function join(folder: string, name: string): string {
  return folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

function fromWindows(path: string): string {
  return (
    path
      .replaceAll('\\', '/')
      // Node adds the prefix for long paths by itself.
      .replace(/^\/\/[?.]\/(?=[a-z]:)/i, '')
      .replace(/^\/\/[?.]\/UNC\//i, '//')
      // `C:a` lies in the drive's current folder, not in its root.
      .replace(/^[a-z]:(?!\/)/i, '$&./')
  );
}

/** A `file:` URL is a local path, unless the engine has a file system for that scheme. */
async function withoutFileScheme(url: string, files: FileSystem): Promise<string> {
  const path = FILE_URL.exec(url)?.[1];
  if (path === undefined || (await files.resolve?.(url).catch(() => undefined))) return url;
  return decodeEscapes(path).replace(/^\/(?=[a-z]:[\\/])/i, '');
}
