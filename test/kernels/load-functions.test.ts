import { expect, it } from 'vitest';
import { STRING_ALIASES } from '../../src/compiler/substrait/dialect/string-aliases.js';
import { RARE_NAMES } from '../../src/kernels/aggregate-registry.js';
import { RARE_AGGREGATES } from '../../src/kernels/aggregate/rare.js';
import { mayUseRe2 } from '../../src/kernels/load-functions.js';
import { regexpFunctions } from '../../src/kernels/scalar/regexp.js';

it('knows each regular expression function by its id and by its other names', () => {
  expect(regexpFunctions.filter(({ id }) => !mayUseRe2(id))).toEqual([]);
  const own = regexpFunctions.map(({ name }) => name);
  for (const [written, { name }] of STRING_ALIASES) expect(mayUseRe2(written), written).toBe(own.includes(name));
});

it('knows the names of the aggregates that load on demand', () => {
  expect(RARE_NAMES).toEqual(new Set(RARE_AGGREGATES.map(({ name }) => name)));
});
