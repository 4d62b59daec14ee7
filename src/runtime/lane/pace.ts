const FIRST_ROWS = 8;
const MOST_GROWTH = 8;
const CALL_MILLISECONDS = 8;
const FUEL_PER_ROW = 8;

/**
 * How much one call of a pipeline is given. Nothing can interrupt a call, so it starts with a few rows, and gets
 * whole morsels only while those take little time.
 */
export class Pace {
  private allowance = FIRST_ROWS;

  constructor(
    private readonly morselRows: number,
    private readonly mostFuel: number,
  ) {}

  get fuel(): number {
    return Math.min(this.mostFuel, this.allowance * FUEL_PER_ROW);
  }

  /** How many rows to take after `done`. They end no later than a whole morsel would, so batches keep their size. */
  rowsAfter(done: number): number {
    return Math.min(this.allowance, this.morselRows - (done % this.morselRows));
  }

  /** `rows` is Infinity for a call that ran out of fuel. */
  record(rows: number, milliseconds: number): void {
    const affordable = Math.min(rows, this.allowance) * Math.min(MOST_GROWTH, CALL_MILLISECONDS / milliseconds);
    const wanted = milliseconds > CALL_MILLISECONDS ? affordable : Math.max(affordable, this.allowance);
    this.allowance = Math.ceil(Math.min(wanted, Math.max(this.morselRows, this.mostFuel / FUEL_PER_ROW)));
  }
}
