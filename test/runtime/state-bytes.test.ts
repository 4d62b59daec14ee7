import { expect, it } from 'vitest';
import { decodeState, encodeState } from '../../src/runtime/lane/state-bytes.js';

it("keeps every value that an aggregate's state may hold", () => {
  const state = {
    numbers: [-0, NaN, -Infinity, 0.1, 2n ** 100n],
    others: [null, true, 'i1', '', '😀'],
    arrays: [Uint8Array.of(), Uint8Array.of(0, 255), Float64Array.of(-0, NaN, 5e-324)],
  };
  expect(decodeState(encodeState(state))).toStrictEqual(state);
  expect(() => encodeState([new Map()])).toThrow('cannot hold a Map');
});
