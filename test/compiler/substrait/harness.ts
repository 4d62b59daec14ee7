import type { DescMessage } from '@bufbuild/protobuf';
import { expect } from 'vitest';
import { bindPlan, type BindOptions } from '../../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../../src/compiler/substrait/decode.js';
import { MessageCount } from '../../../src/compiler/substrait/wire/message-count.js';
import { readJson } from '../../../src/compiler/substrait/wire/read-json.js';
import { interpret } from '../../../src/interpreter/interpret.js';
import { MillraceError } from '../../../src/ir/errors.js';
import { DEFAULT_LIMITS } from '../../../src/ir/limits.js';
import type { Relation } from '../../../src/ir/relations.js';
import { atOnce } from '../../../src/ir/steps.js';
import type { Table } from '../../../src/ir/table.js';
import { formatType, type SimpleKind, simpleType } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { emit, type Json, plan, project, read, virtual } from '../../support/plans.js';

const DATA: Record<string, { kinds: Record<string, SimpleKind>; rows: Value[][] }> = {
  t: {
    kinds: { a: 'i32', b: 'string', c: 'i64' },
    rows: [
      [1, 'x', 10n],
      [2, 'y', 20n],
      [2, 'x', 30n],
      [null, 'z', 40n],
    ],
  },
  l: { kinds: { k: 'i32' }, rows: [[1], [2], [null]] },
  r: { kinds: { k: 'i32' }, rows: [[2], [3]] },
};

export const t = read('t', 'a:i32?, b:string, c:i64');
export const l = read('l', 'k:i32?');
export const r = read('r', 'k:i32');

function table(name: string): Table | undefined {
  if (!(name in DATA)) return undefined;
  const fields = Object.entries(DATA[name].kinds).map(([name, kind]) => ({ name, type: simpleType(kind, true) }));
  return { name, fields, scan: () => expect.unreachable('binding reads no data') };
}

export const catalog = { table: ([name]: readonly string[]) => table(name), names: Object.keys(DATA) };

/** The message as it is written, with its detached subtrees still apart. */
export const readWholeJson = <Desc extends DescMessage>(desc: Desc, json: unknown) =>
  atOnce(readJson(desc, json, new MessageCount(DEFAULT_LIMITS)));

export function bind(json: Json, options?: BindOptions) {
  const bound = bindPlan(decodePlan(json), catalog, options);
  expectUniqueIds(bound.query.root);
  return bound;
}

export const run = (json: Json) => interpret(bind(json).query.root, ({ name }) => DATA[name].rows);
export const outputOf = (json: Json) => bind(json).query.output.map(({ name, type }) => `${name}:${formatType(type)}`);

/** A plan whose root takes the relation as it is, whatever its width. */
export function bare(rel: Json): Json {
  const json = plan(rel);
  const [{ root }] = json.relations as [{ root: Json }];
  return { ...json, relations: [{ rel: root.input }] };
}

export const rows = (rel: Json) => run(bare(rel));

/** The rows as sorted text, for relations that promise no order. */
export const bag = (rel: Json) =>
  rows(rel)
    .map((row) => row.map(String).join())
    .sort();

export const onOneRow = (expression: Json) => project(virtual('', []), expression);
export const valueOf = (expression: Json) => rows(onOneRow(expression))[0][0];
export const typeOf = (expression: Json) => formatType(bind(bare(onOneRow(expression))).query.output[0].type);

/** The expression's value for each row of `l`, whose only column holds 1, 2 and null. */
export const overL = (expression: Json) => rows(emit(project(l, expression), 1)).flat();

export function failure(action: () => unknown): MillraceError {
  try {
    action();
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
  return expect.unreachable('it was accepted');
}

/** No relation outputs an id twice, and no relation occurs twice, as it would in a shared subquery. */
export function expectUniqueIds(root: Relation) {
  const seen = new Set<object>();
  const visit = (node: unknown) => {
    if (typeof node !== 'object' || node === null) return;
    if ('columns' in node) {
      const ids = (node as Relation).columns.map(({ id }) => id);
      if (new Set(ids).size < ids.length || seen.has(node)) expect.unreachable('a column id is used twice');
      seen.add(node);
    }
    for (const [key, child] of Object.entries(node)) if (!['table', 'fn', 'type'].includes(key)) visit(child);
  };
  visit(root);
}
