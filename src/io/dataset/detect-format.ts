import { type FileSystem, withFile } from '../file-system.js';
import type { FormatName } from '../format/file-format.js';

const EXTENSIONS: Readonly<Record<FormatName, RegExp>> = {
  parquet: /\.(parquet|parq|pq)$/i,
  arrow: /\.(arrows?|feather|ipc)$/i,
  csv: /\.(csv|tsv|tab)(\.gz)?$/i,
};

export const FORMATS = Object.keys(EXTENSIONS) as readonly FormatName[];

/** How many bytes `formatOfBytes` needs. */
export const MAGIC_LENGTH = 6;

export function formatOfName(path: string): FormatName | undefined {
  return FORMATS.find((format) => EXTENSIONS[format].test(path));
}

/** Text has no mark of its own, so it is what remains. */
export function formatOfBytes(head: Uint8Array): FormatName {
  const magic = String.fromCharCode(...head.subarray(0, MAGIC_LENGTH));
  if (magic.startsWith('PAR1')) return 'parquet';
  return magic === 'ARROW1' || magic.startsWith('\xff\xff\xff\xff') ? 'arrow' : 'csv';
}

export async function detectFormat(path: string, files: FileSystem): Promise<FormatName> {
  return (
    formatOfName(path) ??
    formatOfBytes(await withFile(files, path, (file) => file.slice(0, Math.min(MAGIC_LENGTH, file.byteLength))))
  );
}
