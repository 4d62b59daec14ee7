import type { MeaningSite } from '../../dialect/profile.js';

/**
 * A few meanings changed between DuckDB 1.1 and 1.5. A plan names no release of DuckDB, but the extension went from
 * Substrait 0.53 to 0.78 at about the time of 1.5.
 */
export function isOlderRelease(site: MeaningSite): boolean {
  return site.predates(78);
}
