import { type Layout, LAYOUT_WIDTH, type Vector } from '../../../ir/chunk.js';
import { addressable } from './views.js';

/** The rows of each part in turn. */
export function concatVectors(parts: readonly Vector[], layout: Layout): Vector {
  if (parts.length === 1) return parts[0];
  const counts = parts.map(({ values, offsets }) =>
    offsets ? offsets.length - 1 : values.length / LAYOUT_WIDTH[layout],
  );
  const runs = parts.map(({ values, offsets }) => (offsets ? values.subarray(offsets[0], offsets.at(-1)) : values));
  const rowCount = counts.reduce((sum, count) => sum + count, 0);
  const values = new Uint8Array(addressable(runs.reduce((sum, run) => sum + run.length, 0)));
  const offsets = layout === 'bytes' ? new Int32Array(rowCount + 1) : undefined;
  const validity = parts.some((part) => part.validity) ? new Uint8Array(rowCount).fill(1) : undefined;
  let row = 0;
  let at = 0;
  for (const [index, part] of parts.entries()) {
    values.set(runs[index], at);
    if (part.validity) validity!.set(part.validity, row);
    if (part.offsets) {
      const shift = at - part.offsets[0];
      for (let i = 1; i < part.offsets.length; i++) offsets![row + i] = part.offsets[i] + shift;
    }
    row += counts[index];
    at += runs[index].length;
  }
  return { validity, values, offsets };
}
