import type { Table } from '../../ir/table.js';

/** Whether code compiled for one table serves for the other. Files give a new table each time that they are opened. */
export function sameTable(a: Table | undefined, b: Table | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  const fingerprint = fingerprintOf(a);
  return fingerprint !== undefined && fingerprint === fingerprintOf(b);
}

function fingerprintOf(table: Table): unknown {
  return 'fingerprint' in table ? table.fingerprint : undefined;
}
