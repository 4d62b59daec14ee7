import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The files at any depth, hidden ones too, sorted. */
export function filesIn(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => statSync(join(folder, path)).isFile()).sort();
}
