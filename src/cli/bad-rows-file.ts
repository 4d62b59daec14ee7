import { appendFileSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BadRow } from '../io/csv/csv-options.js';
import { systemError } from './system-error.js';
import { writeToFile } from './write-output.js';

const BUFFER_LENGTH = 1 << 16;

/** Lists the rows that were set aside, as JSON lines. The reader cannot wait, so they go to a temporary file first. */
export class BadRowsFile {
  /** By file. A plan may scan one twice, and each scan gives its rows in order. */
  readonly #lastLines = new Map<string, number>();
  #pending = '';
  #folder: string | undefined;

  constructor(private readonly path: string) {}

  readonly add = ({ file, line, reason, text }: BadRow): void => {
    if (line <= (this.#lastLines.get(file) ?? 0)) return;
    this.#lastLines.set(file, line);
    this.#pending += `${JSON.stringify({ file, line, reason, text })}\n`;
    if (this.#pending.length >= BUFFER_LENGTH) this.#flush();
  };

  save(signal: AbortSignal): Promise<void> {
    return writeToFile(this.#folder ? createReadStream(this.#flush()) : [this.#pending], this.path, signal);
  }

  close(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  /** Gives the path of the temporary file. */
  #flush(): string {
    try {
      const path = join((this.#folder ??= mkdtempSync(join(tmpdir(), 'millrace-'))), 'bad-rows.jsonl');
      appendFileSync(path, this.#pending);
      this.#pending = '';
      return path;
    } catch (error) {
      throw systemError('keep the bad rows in a temporary file', error);
    }
  }
}
