import type { BatchStream } from '../io/output/result-rows.js';
import { toText } from '../kernels/values/to-text.js';
import type { PlanCommand } from './parse-command.js';
import type { Pieces } from './write-output.js';

/** The result in the command's format. Only that format's writer is loaded. */
export async function formatResult(stream: BatchStream, { format, output }: PlanCommand): Promise<Pieces> {
  switch (format) {
    case 'table':
      return (await import('../io/output/write-table.js')).writeTable(stream, toText);
    case 'csv':
      return (await import('../io/output/write-csv.js')).writeCsv(stream, toText);
    case 'jsonl':
      return (await import('../io/output/write-json-lines.js')).writeJsonLines(stream, toText);
    case 'arrow': {
      // Readers expect the file layout under these extensions; .arrows is the stream's.
      const layout = /\.(arrow|feather)$/i.test(output ?? '') ? 'file' : 'stream';
      return (await import('../io/output/write-arrow.js')).writeArrow(stream, layout);
    }
  }
}
