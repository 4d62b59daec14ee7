import type { Field } from '../ir/types.js';

/** Readers of JSON and Parquet find a value by its name, so a repeated name gets a number. */
export function distinctNames(fields: readonly Field[]): string[] {
  const taken = new Set(fields.map(({ name }) => name));
  const seen = new Set<string>();
  return fields.map(({ name }) => {
    let key = name;
    if (seen.has(name)) for (let n = 2; taken.has(key); n++) key = `${name}_${n}`;
    seen.add(name);
    taken.add(key);
    return key;
  });
}
