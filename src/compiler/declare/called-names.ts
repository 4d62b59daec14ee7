import { Expr } from './expr.js';

/** The names of the functions that are called anywhere in a node's options, which have not been checked yet. */
export function calledNames(options: unknown): string[] {
  const names: string[] = [];
  // A set visits what is added to it on the way, and each value once.
  const values = new Set([options]);
  for (const value of values) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (value instanceof Expr && value.node.kind === 'call') names.push(String(value.node.name));
    for (const part of value instanceof Map ? value.values() : Object.values(value)) values.add(part);
  }
  return names;
}
