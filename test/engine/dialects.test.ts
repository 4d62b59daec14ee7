import { describe, expect, it } from 'vitest';
import type { DialectName } from '../../src/index.js';
import { rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

// DataFusion's concat skips a null, and the specification's gives null.
const joined = p.emit(
  p.project(p.virtual('a:string?', [p.nullOf('string?')]), p.fn('concat', p.str('x'), p.field(0))),
  1,
);
const unsigned = p.plan(joined, 'c');
const signed = p.producedBy('datafusion', 85, unsigned);

describe('the dialect', () => {
  it.each([
    ['is that of the producer', signed, undefined, 'x'],
    ['is the standard one without a producer', unsigned, undefined, null],
    ['is the standard one for an unknown producer', p.producedBy('other', 85, unsigned), undefined, null],
    ['can be given', unsigned, 'datafusion', 'x'],
    ['can be turned off', signed, 'standard', null],
  ] as const)('%s, in a run, a prepared plan and an export', async (_, plan, dialect, value) => {
    const engine = await testEngine();
    const results = [
      engine.execute(plan, { dialect }),
      (await engine.prepare(plan, { dialect })).execute(),
      engine.execute(await engine.toSubstrait(plan, { dialect }), { strict: true }),
    ];
    for (const result of results) expect(rowsOf(await result.toTable())).toEqual([[value]]);
  });

  it("of a call wins over its connection's", async () => {
    const connection = await (await testEngine()).connect({ dialect: 'datafusion' });
    expect(rowsOf(await connection.execute(unsigned).toTable())).toEqual([['x']]);
    expect(rowsOf(await connection.execute(unsigned, { dialect: 'standard' }).toTable())).toEqual([[null]]);
  });

  it('must be a known one', async () => {
    const engine = await testEngine();
    const dialect = 'postgres' as DialectName;
    await expect(engine.check(unsigned, { dialect })).rejects.toThrow(/dialect must be one of standard, .*"postgres"/);
    await expect(engine.connect({ dialect })).rejects.toThrow(RangeError);
  });
});
