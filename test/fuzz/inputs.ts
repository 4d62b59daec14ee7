import { toBinary } from '@bufbuild/protobuf';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { readWholeJson } from '../compiler/substrait/harness.js';
import { arrowSeeds, csvSeeds, parquetSeeds } from './file-seeds.js';
import { mutateBytes, randomOf, treeMutator } from './mutate.js';
import { PLAN_SEEDS } from './plan-seeds.js';

export const KINDS = ['binary-plan', 'json-plan', 'plan-tree', 'parquet', 'arrow', 'csv'] as const;
export type Kind = (typeof KINDS)[number];

export interface Input {
  readonly kind: Kind;
  readonly bytes: Uint8Array;
  /** Chooses among the ways to read a file. */
  readonly variant: number;
}

const asText = (plan: object) => Buffer.from(JSON.stringify(plan));

export async function loadSeeds(): Promise<Record<Kind, Uint8Array[]>> {
  const texts = PLAN_SEEDS.map(asText);
  return {
    'binary-plan': PLAN_SEEDS.map((plan) => toBinary(PlanSchema, readWholeJson(PlanSchema, plan))),
    'json-plan': texts,
    'plan-tree': texts,
    parquet: await parquetSeeds(),
    arrow: await arrowSeeds(),
    csv: csvSeeds(),
  };
}

/** Gives the mutated input of each number. The kinds take turns. */
export async function inputMaker(seed: number) {
  const seeds = await loadSeeds();
  const mutateTree = treeMutator(PLAN_SEEDS);
  return (index: number): Input => {
    const random = randomOf(seed, index);
    const kind = KINDS[index % KINDS.length];
    const bytes =
      kind === 'plan-tree'
        ? asText(mutateTree(random.pick(PLAN_SEEDS), random))
        : mutateBytes(random.pick(seeds[kind]), random, kind === 'csv' || kind === 'json-plan');
    return { kind, bytes, variant: random.below(4) };
  };
}
