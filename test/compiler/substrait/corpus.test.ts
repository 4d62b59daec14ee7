import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { fromBinary, fromJsonString } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import { bindPlan } from '../../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../../src/compiler/substrait/decode.js';
import { PlanSchema } from '../../../src/gen/substrait/plan_pb.js';
import { MillraceError } from '../../../src/ir/errors.js';
import type { Table } from '../../../src/ir/table.js';
import { open } from '../../io/parquet/support.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { expectUniqueIds } from './harness.js';

interface Case {
  id: string;
  plan: string;
  tables: Record<string, string>;
  expected: string;
}

const readCorpus = (path: string) => readFileSync(sharedPath('corpus', path));
const readCases = () => JSON.parse(readCorpus('cases.json').toString()) as Case[];
const opened = new Map<string, Table>();

async function bindCase({ plan, tables }: Case) {
  const byName = new Map<string, Table>();
  for (const [name, file] of Object.entries(tables)) {
    if (!opened.has(file)) opened.set(file, { ...(await open(sharedPath('corpus', file))), name });
    byName.set(name.toLowerCase(), opened.get(file)!);
  }
  const table = (names: readonly string[]) => byName.get(names.at(-1)!.toLowerCase());
  return bindPlan(decodePlan(readCorpus(plan)), { table, names: [...byName.keys()] });
}

describeShared("real producers' plans", () => {
  it('decode as protobuf-es decodes them', () => {
    for (const { id, plan } of readCases()) {
      const bytes = new Uint8Array(readCorpus(plan));
      const options = { recursionLimit: 1000 };
      const expected = plan.endsWith('.json')
        ? fromJsonString(PlanSchema, new TextDecoder().decode(bytes), options)
        : fromBinary(PlanSchema, bytes, options);
      expect(decodePlan(bytes), id).toEqual(expected);
    }
  });

  it('bind, for all of TPC-H, to the expected columns', async () => {
    const cases = readCases().filter(({ id }) => id.startsWith('tpch/'));
    expect(cases).toHaveLength(46);
    for (const entry of cases) {
      const { query } = await bindCase(entry);
      const { names } = JSON.parse(gunzipSync(readCorpus(entry.expected)).toString()) as { names: string[] };
      expect(
        query.output.map(({ name }) => name),
        entry.id,
      ).toEqual(names);
      expectUniqueIds(query.root);
    }
  });

  it('are never taken for invalid', async () => {
    const faults: string[] = [];
    for (const entry of readCases()) {
      await bindCase(entry).catch((error: unknown) => {
        if (!(error instanceof MillraceError && error.code === 'unsupported')) faults.push(`${entry.id}: ${error}`);
      });
    }
    expect(faults).toEqual([]);
  });
});
