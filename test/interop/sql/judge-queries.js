// Sends SQL through a producer, and compares the rows of its plans with its own answers.
//
// A producer is a module in producers/. It exports `name`, `version` and `cases({ tables, queries })`, where `tables` maps
// names to Parquet files and a query is `{ name, sql }`. For each query it gives `{ name, plan, answer, reason }`: the
// binary plan and an Arrow IPC stream, both in base64. One that it cannot give is left out, and `reason` says why.
//
// differences/PRODUCER.tsv lists the queries that differ, each with its cause. A pattern and its replacement may follow.
// They amend the SQL to say what the plan says, and the plan must then give the producer's answer to that.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { currentPython } from '../environments.js';
import { askPython } from '../python-plans.js';

const FOLDER = fileURLToPath(new URL('../../../../shared/ordinary-sql', import.meta.url));
const VERDICTS = ['right', 'refused', 'different', 'unwritten', 'unanswered'];

export const SHARED_QUERIES = join(FOLDER, 'queries.tsv');

export function ordinaryTables() {
  const files = readdirSync(join(FOLDER, 'data'));
  return Object.fromEntries(files.map((file) => [basename(file, '.parquet'), join(FOLDER, 'data', file)]));
}

export function readQueries(file) {
  return tsvRows(file).map(([name, sql]) => ({ name, sql }));
}

export function sqlProducers() {
  const folder = new URL('producers/', import.meta.url);
  const files = readdirSync(folder).filter((file) => file.endsWith('.js'));
  return Promise.all(files.sort().map((file) => import(new URL(file, folder))));
}

/** Each outcome is `{ name, sql, verdict, detail, cause }`. */
export async function judgeQueries(producer, tables, queries) {
  const listed = listedDifferences(producer.name);
  const amended = queries.flatMap(({ name, sql }) => {
    const amend = listed.get(name)?.amend;
    return amend ? [{ name: `${name}-amended`, sql: amend(sql) }] : [];
  });
  const given = await producer.cases({ tables, queries: [...queries, ...amended] });
  const byName = new Map(given.map((each) => [each.name, each]));
  const cases = queries.map(({ name, sql }) => ({
    ...byName.get(name),
    sql,
    amendedAnswer: byName.get(`${name}-amended`)?.answer,
  }));
  const verdicts = askPython(currentPython(), new URL('judge_cases.py', import.meta.url), { tables, cases });
  const outcomes = queries.map((query, i) => ({ ...query, ...verdicts[i], cause: listed.get(query.name)?.cause }));

  const counts = Object.fromEntries(VERDICTS.map((key) => [key, outcomes.filter((o) => o.verdict === key).length]));
  const failures = outcomes.flatMap((outcome) => {
    const fault = faultOf(outcome, listed.get(outcome.name));
    return fault ? [`${producer.name} ${outcome.name}: ${fault}`] : [];
  });
  if (counts.right === 0) failures.push(`${producer.name}: no plan is right`);
  const figures = VERDICTS.map((key) => `${counts[key]} ${key}`).join(', ');
  return { outcomes, counts, failures, summary: `${producer.name} ${producer.version}: ${figures}` };
}

function faultOf({ verdict, detail, isRightAsAmended }, entry) {
  if (verdict === 'refused' && !/^(?!internal)[a-z_]+: /.test(detail)) return detail;
  if (verdict !== 'different') return entry && `is listed as different, but is ${verdict}`;
  if (!entry) return detail;
  return entry.amend && !isRightAsAmended ? `differs as amended too: ${detail}` : undefined;
}

function listedDifferences(producer) {
  const file = new URL(`differences/${producer}.tsv`, import.meta.url);
  const rows = existsSync(file) ? tsvRows(file).slice(1) : [];
  return new Map(
    rows.map(([query, cause, pattern, replacement = '']) => [
      query,
      { cause, amend: pattern && ((sql) => sql.replace(new RegExp(pattern, 'gi'), replacement)) },
    ]),
  );
}

function tsvRows(file) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.filter((line) => line !== '').map((line) => line.split('\t'));
}
