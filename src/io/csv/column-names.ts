import { MillraceError } from '../../ir/errors.js';
import type { NamedColumn } from '../format/file-format.js';

/** What is left of a name without letter case, spaces and underscores. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\u200b]/g, '');
}

/** The declared column for each header that has one. The others keep their own names, made distinct. */
export function nameColumns(
  headers: readonly string[],
  declared: readonly NamedColumn[],
  place: string,
): NamedColumn[] {
  const matches: (NamedColumn | undefined)[] = headers.map(() => undefined);
  const inexact = declared.filter((column) => {
    const index = headers.findIndex((header, i) => header === column.name && !matches[i]);
    if (index >= 0) matches[index] = column;
    return index < 0;
  });
  const keys = headers.map(nameKey);
  for (const column of inexact) {
    const wanted = nameKey(column.name);
    const found = keys.flatMap((key, i) => (key === wanted && !matches[i] ? [i] : []));
    if (found.length > 1) {
      throw new MillraceError('invalid_data', `more than one header could mean the column "${column.name}"`, {
        place,
        found: found.map((i) => JSON.stringify(headers[i])).join(' and '),
      });
    }
    if (found.length === 1) matches[found[0]] = column;
  }
  const written = new Set(headers);
  const taken = new Set(matches.map((column) => column?.name));
  return headers.map((header, i) => {
    if (matches[i]) return matches[i];
    const base = header.trim() || positionalName(i);
    let name = base;
    for (let n = 2; taken.has(name) || (name !== base && written.has(name)); n++) name = `${base}_${n}`;
    taken.add(name);
    return { name };
  });
}

export function positionalName(index: number): string {
  return `column${index + 1}`;
}
