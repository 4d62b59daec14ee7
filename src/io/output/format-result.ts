import type { CsvWriteOptions } from './csv-encoder.js';
import type { ParquetWriteOptions } from './parquet-encoder.js';
import type { BatchStream } from './result-rows.js';

export type Format = 'table' | 'csv' | 'jsonl' | 'arrow' | 'parquet';

export interface FormatOptions {
  readonly format: Format;
  /** The file's name; absent for a stream. */
  readonly output?: string;
  readonly csv?: CsvWriteOptions;
  readonly parquet?: ParquetWriteOptions;
  readonly maxRowsPerGroup?: number;
  readonly memoryLimit?: number;
}

/** The result as the pieces of a file. Only that format's writer is loaded. */
export async function formatResult(
  stream: BatchStream,
  options: FormatOptions,
): Promise<AsyncIterable<string | Uint8Array>> {
  const { format, output, csv, parquet, maxRowsPerGroup, memoryLimit = Infinity } = options;
  switch (format) {
    case 'table':
      return (await import('./write-table.js')).writeTable(stream);
    case 'csv':
      return (await import('./write-csv.js')).writeCsv(stream, csv);
    case 'jsonl':
      return (await import('./write-json-lines.js')).writeJsonLines(stream);
    case 'parquet': {
      const { writeParquet, MOST_GROUP_BYTES } = await import('./write-parquet.js');
      // The writer holds a row group several times over, and the limit does not count it.
      const share = maxRowsPerGroup === undefined ? Math.max(memoryLimit / 16, 2 ** 22) : Infinity;
      return writeParquet(stream, { ...parquet, maxRowsPerGroup, maxBytesPerGroup: Math.min(share, MOST_GROUP_BYTES) });
    }
    case 'arrow': {
      // Readers expect the file layout under these extensions; .arrows is the stream's.
      const layout = /\.(arrow|feather)$/i.test(output ?? '') ? 'file' : 'stream';
      return (await import('./write-arrow.js')).writeArrow(stream, layout);
    }
  }
}
