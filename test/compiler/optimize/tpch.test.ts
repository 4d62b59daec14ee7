import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeShared, sharedPath } from '../../support/shared.js';
import { nodesOf, planOf, tablesIn } from './support.js';
import { bindTpch, tpchTables } from './tpch-tables.js';

describeShared('TPC-H plans at scale factor 1', () => {
  it.each(['counts', 'ranges'] as const)(
    'with %s, loop over one row at most and never hold all of lineitem',
    async (knowledge) => {
      const tables = await tpchTables(knowledge);
      const files = readdirSync(sharedPath('corpus/plans/tpch'));
      expect(files.length).toBeGreaterThan(22);
      for (const file of files) {
        const { plan } = await planOf(bindTpch(file, tables));
        for (const join of nodesOf(plan, 'join')) {
          expect(join[join.build].estimatedRows, file).toBeLessThanOrEqual(join.keys.length === 0 ? 1 : 2e6);
        }
      }
    },
  );

  it.each([
    ['q02-isthmus.json', 'restrict_groups'],
    ['q07-isthmus.json', 'imply_from_or'],
    ['q11-isthmus.json', 'share_repeats'],
    ['q15-isthmus-binary.bin', 'share_repeats'],
    ['q16-isthmus.json', 'split_distinct'],
    ['q17-isthmus.json', 'restrict_groups'],
    ['q19-isthmus.json', 'factor_or'],
  ])('%s gains from %s', async (file, rule) => {
    expect((await planOf(bindTpch(file, await tpchTables('counts')))).fired).toContain(rule);
  });

  it('does the semi join of Q18 before the join with lineitem', async () => {
    const { plan } = await planOf(bindTpch('q18-isthmus.json', await tpchTables('counts')));
    const semi = nodesOf(plan, 'join').find(({ type }) => type === 'semi')!;
    expect(tablesIn(semi.left)).not.toContain('lineitem');
  });

  it('streams lineitem past the few outer rows of Q21', async () => {
    const { plan } = await planOf(bindTpch('q21-isthmus.json', await tpchTables('counts')));
    const tests = nodesOf(plan, 'join').filter(({ type }) => type !== 'inner');
    expect(tests.map(({ build }) => build)).toEqual(['left', 'left']);
    for (const { left } of tests) expect(tablesIn(left)).toContain('nation');
  });
});
