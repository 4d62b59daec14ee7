import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

// These plans only filter a table that is stored by its first column, so their rows keep that order. Their expected
// files demand the order of the oracle's hash table instead. The same rows are compared in the table's order.
export const MISORDERED = ['relation/join/left_anti_join-isthmus', 'relation/join/left_semi_join-isthmus'];

/** The answer to a case of the shared corpus. */
export function expectedOf({ id, expected }) {
  const answer = JSON.parse(gunzipSync(readFileSync(new URL(`../../shared/corpus/${expected}`, import.meta.url))));
  if (MISORDERED.includes(id)) answer.rows.sort(([a], [b]) => a - b);
  return answer;
}
