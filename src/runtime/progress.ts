import type { PipelinePlan } from '../compiler/codegen/program.js';

/** How far a query has read its tables. */
export interface Progress {
  readonly rows: number;
  /** Absent where a table does not know its size, as a stream or a CSV file. */
  readonly totalRows?: number;
}

/** Counts the rows that a query's pipelines have taken from tables, or skipped. */
export class ProgressCounter {
  private readonly counts = new Map<PipelinePlan, number>();
  private rows = 0;
  private totalRows: number | undefined = 0;

  constructor(private readonly report?: (progress: Progress) => void) {}

  expect(pipeline: PipelinePlan): void {
    if (pipeline.source.kind !== 'table') return;
    const { rowCount } = pipeline.source.table;
    this.counts.set(pipeline, 0);
    this.totalRows = rowCount === undefined || this.totalRows === undefined ? undefined : this.totalRows + rowCount;
  }

  advance(pipeline: PipelinePlan, rows: number): void {
    const count = this.counts.get(pipeline);
    if (count === undefined || rows <= 0) return;
    this.counts.set(pipeline, count + rows);
    this.rows += rows;
    // A table's count may be an estimate.
    this.report?.({ rows: this.rows, totalRows: this.totalRows && Math.max(this.totalRows, this.rows) });
  }

  finish(pipeline: PipelinePlan): void {
    if (pipeline.source.kind !== 'table') return;
    this.advance(pipeline, (pipeline.source.table.rowCount ?? 0) - this.counts.get(pipeline)!);
  }
}
