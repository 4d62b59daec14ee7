import type { BatchStream } from '../io/output/result-rows.js';
import { toText } from '../kernels/values/to-text.js';
import type { Output } from './parse-output.js';
import type { Pieces } from './write-output.js';

/** The result in the command's format. Only that format's writer is loaded. */
export async function formatResult(stream: BatchStream, options: Output): Promise<Pieces> {
  const { format, output, csv, parquet, maxRowsPerGroup } = options;
  switch (format) {
    case 'table':
      return (await import('../io/output/write-table.js')).writeTable(stream, toText);
    case 'csv':
      return (await import('../io/output/write-csv.js')).writeCsv(stream, toText, csv);
    case 'jsonl':
      return (await import('../io/output/write-json-lines.js')).writeJsonLines(stream, toText);
    case 'parquet':
      return (await import('../io/output/write-parquet.js')).writeParquet(stream, { ...parquet, maxRowsPerGroup });
    case 'arrow': {
      // Readers expect the file layout under these extensions; .arrows is the stream's.
      const layout = /\.(arrow|feather)$/i.test(output ?? '') ? 'file' : 'stream';
      return (await import('../io/output/write-arrow.js')).writeArrow(stream, layout);
    }
  }
}
