// What is needed of declarations before one is bound. The binder itself loads on demand.
import type { RawDeclaration } from './bound-node.js';
import { checkThat } from './check-options.js';
import type { RelationalNodeOptions } from './node-options.js';

const RELATIONAL: Record<keyof RelationalNodeOptions, true> = {
  filter: true,
  project: true,
  unnest: true,
  aggregate: true,
  hash_join: true,
  union: true,
  order_by: true,
  select_k: true,
  fetch: true,
};

export const RELATIONAL_NODES: readonly string[] = Object.keys(RELATIONAL);

export const SINK_NODES: readonly string[] = [
  'sink',
  'consuming_sink',
  'order_by_sink',
  'select_k_sink',
  'table_sink',
  'write',
];

export function namesNode(value: unknown): boolean {
  return typeof (value as Partial<RawDeclaration> | null | undefined)?.node === 'string';
}

export const aDeclaration = checkThat<RawDeclaration>(
  'a declaration, as from declare() or flow.declaration',
  namesNode,
);
