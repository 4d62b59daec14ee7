import { toBinary } from '@bufbuild/protobuf';
import { existsSync, readFileSync } from 'node:fs';
import { decodePlan } from '../dist/compiler/substrait/decode.js';
import { PlanSchema } from '../dist/gen/substrait/plan_pb.js';

const corpus = new URL('../../shared/corpus/', import.meta.url);

/** The numbered queries, each as a binary Isthmus plan and its SQL, and the corpus's way to turn a table into text. */
export async function loadCorpus(numbers) {
  if (!existsSync(corpus)) {
    console.error('The benchmark takes its plans from ../shared/corpus, which is missing.');
    process.exit(1);
  }
  const cases = new Map(JSON.parse(readFileSync(new URL('cases.json', corpus), 'utf8')).map((c) => [c.id, c]));
  const queries = numbers.map((number) => {
    const name = `q${String(number).padStart(2, '0')}`;
    const { plan, sql, tables } = cases.get(`tpch/${name}-isthmus`) ?? cases.get(`tpch/${name}-isthmus-binary`);
    const bytes = readFileSync(new URL(plan, corpus));
    const binary = plan.endsWith('.json') ? toBinary(PlanSchema, decodePlan(bytes.toString())) : bytes;
    return { name, plan: binary, sql, tables: Object.keys(tables) };
  });
  const { rowsOf } = await import(new URL('compare.mjs', corpus));
  return { queries, rowsOf };
}
