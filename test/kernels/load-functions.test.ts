import { expect, it } from 'vitest';
import { calledNames } from '../../src/compiler/declare/called-names.js';
import { STRING_ALIASES } from '../../src/compiler/substrait/dialect/string-calls.js';
import { call, field } from '../../src/index.js';
import { mayUseRe2 } from '../../src/kernels/load-functions.js';
import { regexpFunctions } from '../../src/kernels/scalar/regexp.js';

it('knows each regular expression function by its id and by its other names', () => {
  expect(regexpFunctions.filter(({ id }) => !mayUseRe2(id))).toEqual([]);
  const own = regexpFunctions.map(({ name }) => name);
  for (const [written, { name }] of STRING_ALIASES) expect(mayUseRe2(written), written).toBe(own.includes(name));
});

it("finds the calls anywhere in a node's options, even in ones that hold themselves", () => {
  const options = {
    keys: [
      call('lower', call('trim', field('a')))
        .cast('i32')
        .desc(),
    ],
    self: {},
  };
  options.self = options;
  expect(calledNames(options)).toEqual(['lower', 'trim']);
});
